"""Run the notebooks, and fail on any error: python notebooks/run.py [--save] [NOTEBOOK]..."""

import argparse
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from traitlets.config import Config

from fstsimp.text import write_text


def run(path: Path) -> nbformat.NotebookNode:
    """The notebook with fresh outputs. It runs in an empty folder, so that it leaves no files."""
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        # Sockets in the folder, so that the kernel opens no port.
        config = Config(KernelManager={"transport": "ipc", "ip": f"{folder}/kernel"})
        client = NotebookClient(
            notebook, config=config, timeout=600, record_timing=False, coalesce_streams=True
        )
        client.execute(cwd=folder)
    notebook.metadata.language_info = {"name": "python"}  # the version would change every file
    return notebook


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="by default, all of them")
    parser.add_argument("--save", action="store_true", help="rewrite the stored outputs")
    options = parser.parse_args()
    failed = False
    for path in options.notebooks or sorted(Path(__file__).parent.glob("*.ipynb")):
        try:
            notebook = run(path)
            # A picture that fails to draw leaves an error among the outputs, and raises none.
            outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
            errors = ["\n".join(o.traceback) for o in outputs if o.output_type == "error"]
        except CellExecutionError as error:
            errors = [str(error)]
        print(f"{path.name}: {'FAILED' if errors else 'ok'}", *errors, sep="\n", flush=True)
        failed |= bool(errors)
        if options.save and not errors:
            write_text(path, nbformat.writes(notebook) + "\n")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
