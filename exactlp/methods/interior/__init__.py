"""Karmarkar's method, affine scaling and the ellipsoid method, whole and one exact step at a time.

Run a whole method through `exactlp.solve(model, method=...)` or `exactlp.steps`.
"""

from exactlp.methods.interior.affine import AffineStep, affine_step
from exactlp.methods.interior.affine import affine_scaling as affine_scaling
from exactlp.methods.interior.canonical import Canonical, big_m_start, homogenize, phase_one
from exactlp.methods.interior.karmarkar_method import karmarkar as karmarkar
from exactlp.methods.interior.khachiyan import EllipsoidStep, ellipsoid_step
from exactlp.methods.interior.khachiyan import ellipsoid as ellipsoid
from exactlp.methods.interior.projective import (
    ProjectiveStep,
    guaranteed_decrement,
    guaranteed_ratio,
    phi,
    potential,
    projective_step,
)

__all__ = [
    "AffineStep",
    "Canonical",
    "EllipsoidStep",
    "ProjectiveStep",
    "affine_step",
    "big_m_start",
    "ellipsoid_step",
    "guaranteed_decrement",
    "guaranteed_ratio",
    "homogenize",
    "phase_one",
    "phi",
    "potential",
    "projective_step",
]
