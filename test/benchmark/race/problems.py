"""The problems of a race."""
import re
from dataclasses import dataclass
from pathlib import Path

from field import CATALOGUE

GALLERY = ["poisson3d", "elasticity3d", "cubic3d", "contrast3d", "reservoir3d", "rotated2d",
           "helical3d", "shell3d", "composite3d", "rubber3d"]
FIELD = list(CATALOGUE)
GROUPS = {"gallery": GALLERY, "field": FIELD}


@dataclass(frozen=True)
class Problem:
    source: str  # an element file, or the name of a gallery or field problem
    scale: float = 1.0
    distortion: float = 0.0
    generated_file: Path | None = None

    @property
    def is_file(self) -> bool:
        return self.source.endswith(".npz")

    @property
    def is_generated(self) -> bool:
        return self.source in FIELD

    @property
    def is_gallery(self) -> bool:
        return not self.is_file and self.name in GALLERY

    @property
    def name(self) -> str:
        return Path(self.source).stem if self.is_file else self.source.removeprefix("gallery:")

    @property
    def kind(self) -> str:
        """NAME.npz and NAME-SCALE.npz are raced like the gallery or field problem NAME."""
        unscaled = re.sub(r"-[0-9.]+$", "", self.name)
        known = GALLERY + FIELD
        return unscaled if self.name not in known and unscaled in known else self.name

    @property
    def input(self) -> str:
        if self.is_gallery:
            return f"gallery:{self.name}"
        return str(self.generated_file or self.source)

    @property
    def label(self) -> str:
        return self.name + (" distorted" if self.distortion else "")
