"""A sysfs tree as a dictionary, in a form that two trees of one domain should share."""
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from guest import Guest

# Paths below /sys. A value is DIRECTORY, "-> " and the path that a link leads to, or a file's bytes.
Tree = dict[str, str]
DIRECTORY = "(a directory)"
WRITE_ONLY = "(write only)"


def _link(path: str, target: str) -> str:
    return "-> " + os.path.normpath(os.path.join(os.path.dirname(path), target))


def from_directory(root: Path) -> Tree:
    tree = {}
    for path in root.rglob("*"):
        name = str(path.relative_to(root))
        if path.is_symlink():
            tree[name] = _link(name, os.readlink(path))
        elif path.is_dir():
            tree[name] = DIRECTORY
        elif path.name in ("delete", "scan"):
            tree[name] = WRITE_ONLY
        else:
            tree[name] = path.read_bytes().decode(errors="backslashreplace")
    return tree


def from_guest(guest: Guest, attributes: Iterable[str]) -> Tree:
    """Only the files with those names are read: some others would send frames."""
    find = "cd /sys; find block class dev/block bus/pci/drivers bus/scsi devices/pci* -name power -prune -o"
    names = " -o ".join(f"-name {name}" for name in attributes)
    tree = dict.fromkeys(guest.quietly(f"{find} -type d -print").split(), DIRECTORY)
    links = guest.quietly(f"{find} -type l -print | xargs stat -c %N")
    tree |= {path: _link(path, target) for path, target in re.findall(r"'(.*)' -> '(.*)'", links)}
    files = f"{find} -type f \\( {names} \\)"
    tree |= dict.fromkeys(guest.quietly(f"{files} -perm 200 -print").split(), WRITE_ONLY)
    texts = guest.quietly(f"{files} -perm -400 -print | xargs sh -c 'echo; head -v \"$@\"' sh")
    _, *parts = re.split(r"\n==> (\S+) <==\n", texts)
    return tree | dict(zip(parts[::2], parts[1::2]))


def renamer(tree: Tree) -> Callable[[str], str]:
    """Replaces what depends on the order of discovery, or on the machine, by what it stands for."""
    names = {}
    for path, value in tree.items():
        if found := re.search(r"/([\d:.]+)/host(\d+)$", path):
            names[found[1]] = f"hba{found[2]}"
            names[os.path.basename(tree[f"{os.path.dirname(path)}/driver"])] = "DRIVER"
        elif found := re.search(r"/sas_device/expander-((\d+):\d+)/sas_address$", path):
            names[found[1]] = f"{found[2]}:{value.strip()}"
    for path, value in tree.items():
        if found := re.search(r"/end_device-(\d+:\d+)(:\d+)/(target[\d:]+)/([\d:]+)(/block/(\w+)/dev)?$", path):
            device = names[found[1]] + found[2]
            names |= {found[3]: f"target({device})", found[4]: f"lun({device})"}
            if found[5]:
                names |= {found[6]: f"disk({device})", value.strip(): f"number({device})"}

    def rename_part(part: re.Match[str]) -> str:
        if found := re.fullmatch(r"(expander-)(\d+:\d+)()|((?:end_device|port|phy)-)(\d+:\d+)(:\d+)", part[0]):
            kind, expander, phy = (group for group in found.groups() if group is not None)
            return kind + names[expander] + phy
        return names.get(part[0], part[0])

    return lambda text: re.sub(r"[\w:.-]+", rename_part, text)
