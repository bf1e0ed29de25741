"""The problems of a race."""
from dataclasses import dataclass
from pathlib import Path

GALLERY = ["poisson3d", "elasticity3d", "cubic3d", "contrast3d", "reservoir3d", "rotated2d",
           "helical3d", "shell3d", "composite3d", "rubber3d"]


@dataclass(frozen=True)
class Problem:
    source: str  # an element file or a gallery name
    scale: float = 1.0
    distortion: float = 0.0

    @property
    def is_file(self) -> bool:
        return self.source.endswith(".npz")

    @property
    def name(self) -> str:
        """A file shares the peers' settings with the gallery problem of its name."""
        return Path(self.source).stem if self.is_file else self.source.removeprefix("gallery:")

    @property
    def input(self) -> str:
        return self.source if self.is_file else f"gallery:{self.name}"

    @property
    def label(self) -> str:
        return self.name + (" distorted" if self.distortion else "")
