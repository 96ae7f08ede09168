"""Solve or certify many models: `runner` hands `jobs` to an executor and keeps a `journal`."""
