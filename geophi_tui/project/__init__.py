"""The project: its records, its file, and the edits that can be made to it.

Start with `records/`, which declares every field. `tomlfile.py` reads and writes the file,
`edits.py` changes a project, and `storage/` keeps work safe on disk.
"""
