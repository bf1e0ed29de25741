"""The checker of layers, on small trees."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECKER = Path(__file__).resolve().parents[2] / "scripts/check_includes.py"
HEADERS = {
    "packages/kernels/dense/K.hpp": "kernels/dense/K.hpp",
    "packages/parallel/P.hpp": "parallel/P.hpp",
    "packages/direct/D.hpp": "direct/D.hpp",
    "packages/elements/spaces/bases/S.hpp": "elements/spaces/bases/S.hpp",
    "packages/io/I.hpp": "io/I.hpp",
    "packages/problem/P.hpp": "problem/P.hpp",
    "src/cycle/C.hpp": "cycle/C.hpp",
    "src/options/O.hpp": "options/O.hpp",
    "src/hierarchy/H.hpp": "hierarchy/H.hpp",
    "src/include/MueLuAMGe/Public.hpp": "MueLuAMGe/Public.hpp",
    "test/T.hpp": "",
}


def check(files):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (dict.fromkeys(HEADERS, "") | files).items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        result = subprocess.run([sys.executable, CHECKER, folder], capture_output=True, text=True)
    return result.returncode, result.stderr


class Layers(unittest.TestCase):
    def test_includes_that_point_down_pass(self):
        everything = "".join(f'#include "{name}"\n' for name in HEADERS.values() if name)
        self.assertEqual((0, ""), check({
            "packages/cli/A.cpp": everything + "#include <vector>\n",
            "packages/direct/A.cpp": '#include "D.hpp"\n#include "kernels/dense/K.hpp"',
            "src/cycle/A.cpp": '#include "options/O.hpp"\n#include "MueLuAMGe/Public.hpp"\n'
                               '// #include "hierarchy/H.hpp"'}))

    def test_each_wrong_include_is_named_with_its_line(self):
        for file, include in [
                ("packages/kernels/A.cpp", '"parallel/P.hpp"'),
                ("packages/kernels/dense/A.cpp", '"../../parallel/P.hpp"'),
                ("packages/elements/level/A.cpp", '"elements/spaces/bases/S.hpp"'),
                ("packages/parallel/A.hpp", '"direct/D.hpp"'),
                ("packages/elements/level/A.cpp", "<MueLuAMGe/Public.hpp>"),
                ("packages/problem/A.cpp", '"io/I.hpp"'),
                ("packages/io/A.cpp", '"cycle/C.hpp"'),
                ("src/solve/A.cpp", '"problem/P.hpp"'),
                ("src/solve/A.cpp", '"../../test/T.hpp"'),
                ("src/factories/bases/A.cpp", '"hierarchy/H.hpp"'),
                ("src/include/MueLuAMGe/A.hpp", '"kernels/dense/K.hpp"')]:
            with self.subTest(file=file, include=include):
                status, message = check({file: f"\n#  include {include}\n"})
                self.assertEqual(status, 1)
                self.assertIn(f"{file}:2: includes", message)

    def test_two_folders_of_one_tier_must_not_form_a_cycle(self):
        status, message = check({"src/cycle/A.cpp": '#include "options/O.hpp"',
                                 "src/options/A.cpp": '#include "cycle/C.hpp"'})
        self.assertEqual(status, 1)
        self.assertIn("each other", message)

    def test_a_file_outside_the_layers_is_refused(self):
        for file in ("src/new/A.cpp", "src/A.cpp", "packages/new/A.cpp"):
            status, message = check({file: ""})
            self.assertEqual(status, 1)
            self.assertIn(f"{file}: it is in no layer", message)


if __name__ == "__main__":
    unittest.main()
