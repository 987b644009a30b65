#!/usr/bin/env python3
"""hide_growth.py BASELINE CURRENT: edits two abidw dumps so that abidiff accepts lawful growth.

A struct grows by taking members from its `reserved` ones. So the members that lie wholly within
what the baseline reserved are taken out of both dumps. Nothing is suppressed: abidiff still sees
the size of every struct, and the offset and type of every other member.

New enumerators are taken out too, since abidiff passes over some real changes to a function that
also has such a harmless one.
"""
import sys
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


class Dump:
    def __init__(self, path: str) -> None:
        self.path = path
        self.root = ElementTree.parse(path).getroot()
        self.types = {node.get("id"): node for node in self.root.iter() if "id" in node.attrib}

    def bits(self, type_id: str | None) -> int:
        node = self.types[type_id]
        if "size-in-bits" in node.attrib:
            return int(node.attrib["size-in-bits"].replace("infinite", "1"))  # a flexible array
        return self.bits(next(node.iter("underlying-type"), node).get("type-id"))

    def members(self) -> Iterator[tuple[Element, Element, str, set[int]]]:
        """Each member of each struct, with its name and the bits that it takes up."""
        for struct in list(self.root.iter("class-decl")):
            for member in struct.findall("data-member"):
                start = int(member.attrib["layout-offset-in-bits"])
                end = start + self.bits(member[0].get("type-id"))
                yield struct, member, member[0].attrib["name"], set(range(start, end))

    def reserved(self) -> dict[str, set[int]]:
        room: dict[str, set[int]] = {}
        for struct, _, name, bits in self.members():
            if name.startswith("reserved"):
                room.setdefault(struct.attrib["name"], set()).update(bits)
        return room

    def enumerators(self) -> set[str]:
        return {node.attrib["name"] for node in self.root.iter("enumerator")}

    def hide(self, room: dict[str, set[int]], known: set[str]) -> None:
        for enum in list(self.root.iter("enum-decl")):
            for node in enum.findall("enumerator"):
                if node.attrib["name"] not in known:
                    enum.remove(node)
        for struct, member, _, bits in self.members():
            if bits <= room.get(struct.attrib["name"], set()):
                struct.remove(member)
        with open(self.path, "w", encoding="utf-8") as file:
            file.write(ElementTree.tostring(self.root, encoding="unicode"))


def main() -> None:
    baseline, current = map(Dump, sys.argv[1:])
    room, known = baseline.reserved(), baseline.enumerators()
    baseline.hide(room, known)
    current.hide(room, known)


if __name__ == "__main__":
    main()
