"""Readers and writers of models, bases and certificates. No number passes through a float."""
