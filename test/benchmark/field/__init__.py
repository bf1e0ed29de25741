"""Problems whose elements come from NGSolve, scikit-fem and pyfe3d; see docs/how-to/race.md.

Each family is a module with a function `build(scale, **parameters)`. Scale 1 is about 25,000
unknowns. This file imports nothing, so that the names can be read without those packages.
"""

Parameters = dict[str, float | str]

# By name: the family, and the parameters that differ from its defaults.
CATALOGUE: dict[str, tuple[str, Parameters]] = {
    "tet-diffusion": ("tetrahedra", {}),
    "tet-elasticity": ("tetrahedra", {"physics": "elasticity"}),
    "shell-thick": ("shell", {"thickness": 1e-2}),
    "shell-thin": ("shell", {}),
    "mindlin": ("plate", {}),
    "frame": ("frame", {}),
    "solid": ("solid", {}),
    "solid-0.49": ("solid", {"poisson": 0.49}),
    "solid-0.4999": ("solid", {"poisson": 0.4999}),
    "boundary-layer": ("layer", {}),
    "discontinuous": ("discontinuous", {}),
    "tied": ("ties", {}),
    "maxwell2d": ("edges", {"shape": "strip"}),
    "maxwell": ("edges", {}),
    "eddy": ("edges", {"mass": 1e-4}),
    "grad-div": ("faces", {}),
}
# Further problems, which the manual's sweeps vary and the race leaves out.
SWEPT: dict[str, tuple[str, Parameters]] = {
    "pad": ("pad", {}),
    "core": ("core", {}),
    "elastic-layer": ("layer", {"physics": "elasticity"}),
    "plate": ("nodal_plate", {}),
    "splines": ("splines", {}),
    "foam": ("foam", {}),
    "laminate": ("laminate", {}),
    "ribs": ("ribs", {}),
}
# The arrays of a file that a method with elements does not need.
HINTS = ("coordinates", "nullspace")
