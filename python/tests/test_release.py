import subprocess
import sys


def test_a_script_and_the_pickles_of_the_release_keep_their_results(root):
    subprocess.run([sys.executable, root / "tests/release/ba9979a/script.py"], check=True)
