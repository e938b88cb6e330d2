"""What a store holds on disk, for tests that compare it before and after."""


def contents(root):
    """The bytes of each file under a folder, by its path within it. Locks and the secret key are left out."""
    files = [path for path in root.rglob("*") if path.is_file() and path.suffix not in {".lock", ".key"}]
    return {path.relative_to(root): path.read_bytes() for path in files}


def site_contents(workspace):
    """The bytes of every file that belongs to a site."""
    return {path: path.read_bytes() for path in workspace.store.sites_folder.rglob("*") if path.is_file()}
