"""Files in each format that `aln` reads, and damage to do to them."""

import bz2
import gzip
import lzma
import re
import struct

PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t >@+;#/*-.,\"'[]<0\0\x1b\x1c\x85\xa0\xff"),
    *(
        text.encode()
        for text in ("\n\n", "\n>", "//\n", "\ufeff", "\u2028", "é", "ß", "²", "1e999", "9" * 30)
    ),
    b"\xff" * 4,
]
PACKERS = [bytes] * 9 + [gzip.compress, bz2.compress, lzma.compress]


def damaged(rng, data):
    for _ in range(rng.choice((0, 1, 1, 2, 6))):
        at, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        piece = rng.choice((rng.choice(PIECES), rng.choice(PIECES), b"", data[other : other + 30]))
        data = data[:at] + piece + data[at + rng.choice((0, 0, 0, 1, 1, 8, 1000, len(piece), len(piece))) :]
    return data


def saved_badly(rng, text):
    data = damaged(rng, text.encode(rng.choice(["utf-8"] * 9 + ["utf-16", "cp1252"])))
    return damaged(rng, rng.choice(PACKERS)(data)) if rng.random() < 0.3 else data


def pieces(letters, width):
    return [letters[start : start + width] for start in range(0, len(letters), width)]


def in_tens(letters):
    return " ".join(pieces(letters, 10))


def blocks(rows, width):
    """For each block of columns, the names with their letters."""
    length = max(map(len, rows.values()))
    return [
        [(name, row[start : start + width]) for name, row in rows.items()]
        for start in range(0, length, width)
    ]


def fasta(rows, width=60):
    return "".join(
        f">{name} a note\n" + "".join(f"{line}\n" for line in pieces(row, width))
        for name, row in rows.items()
    )


def clustal(rows, header="CLUSTAL W (1.83) multiple sequence alignment", consensus="*"):
    text = f"{header}\n\n"
    for block in blocks(rows, 30):
        text += "\n" + "".join(f"{name:<20} {letters}\n" for name, letters in block)
        text += f"{'':21}{consensus}\n" if consensus else ""
    return text


def stockholm(rows):
    text = "# STOCKHOLM 1.0\n#=GF ID\n#=GC SS_cons too short\n"
    for block in blocks(rows, 30):
        text += "\n" + "".join(f"{name}\t{letters.replace('-', '.')}\n" for name, letters in block)
    return text + "//\n"


def msf(rows, gap=".", header="!!NA_MULTIPLE_ALIGNMENT 1.0\n\n"):
    width = max(map(len, rows.values()))
    text = f"{header}  x.msf  MSF: {width}  Type: N  May 1, 2020  Check: 0 ..\n\n"
    text += "".join(f" Name: {name} oo  Len: {width}  Check: 0  Weight: 1.00\n" for name in rows) + "\n//\n"
    for number, block in enumerate(blocks(rows, 30)):
        text += f"\n{30 * number + 1:>21}{30 * number + 30:>31}\n"
        text += "".join(f"{name:>19} {in_tens(letters.replace('-', gap))}\n" for name, letters in block)
    return text


def phylip(rows, is_interleaved=True, label="{:<10}"):
    text = f" {len(rows)} {max(map(len, rows.values()))}\n"
    if not is_interleaved:
        return text + "".join(
            label.format(name) + "\n".join(map(in_tens, pieces(row, 30))) + "\n" for name, row in rows.items()
        )
    first, *others = blocks(rows, 30)
    text += "".join(f"{label.format(name)}{in_tens(letters)}\n" for name, letters in first)
    return text + "".join("\n" + "".join(f"{in_tens(letters)}\n" for _, letters in block) for block in others)


def nexus(rows, datatype="dna"):
    matrix = "\n".join(
        "".join(f"'{name}' {letters}\n" for name, letters in block) for block in blocks(rows, 30)
    )
    return (
        f"#NEXUS\n[it's a [nested] comment; really]\nBEGIN TAXA; DIMENSIONS NTAX={len(rows)}; END;\n"
        f"BEGIN CHARACTERS;\nDIMENSIONS NCHAR={max(map(len, rows.values()))};\nUNHEARD_OF 1;\n"
        f"FORMAT DATATYPE={datatype} GAP=- MISSING=? MATCHCHAR=. INTERLEAVE;\nMATRIX\n{matrix};\nEND;\n"
        "BEGIN TREES; TREE broken = ((a,b); END;\n"
    )


def pir(rows):
    return "".join(
        f">DL;{name}\nthe gene of a cat\n {in_tens(row)}*\nC;Species: cat\n\n" for name, row in rows.items()
    )


def imgt(rows):
    return "".join(
        f"ID   {name}; SV ; standard; DNA; HUM; {len(row)} BP.\nXX\n"
        "FH   Key             Location/Qualifiers\nFH\n"
        f"FT   V-D-J-C-REGION-LONG 1..{len(row)}\nSQ   Sequence {len(row)} BP;\n"
        + "".join(f"     {in_tens(line.lower()):<66}{len(row):>9}\n" for line in pieces(row, 60))
        + "//\n"
        for name, row in rows.items()
    )


def uniprot_xml(rows, namespace="https://uniprot.org/uniprot"):
    entries = "".join(
        f'<entry dataset="Swiss-Prot" xmlns="{namespace}">\n<accession>{name}</accession>\n'
        "<name>X_CAT</name>\n"
        '<reference key="1"><citation type="book"><title>A title</title></citation></reference>\n'
        f'<sequence length="{len(row)}">\n{row}\n</sequence>\n</entry>\n'
        for name, row in rows.items()
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<uniprot xmlns="{namespace}">\n{entries}</uniprot>\n'


def table(rows):
    return "Name,Sequence,Note\n" + "".join(f'{name},{row},"a, b"\n' for name, row in rows.items())


def abi(name, letters, qualities, channels=None):
    """After Applied Biosystems' "ABIF File Format": a header, the data, then a directory of it.

    `channels` gives each base's signal, with ten scans for each call and its peak at the fifth.
    """
    items = [(b"SMPL", 1, 18, bytes([len(name)]) + name.encode())] if name else []
    items += [(b"PBAS", 2, 2, letters.encode()), (b"PCON", 2, 2, bytes(qualities))]
    if channels:
        numbers = [(b"PLOC", 2, range(5, 10 * len(letters), 10))]
        numbers += [(b"DATA", number, channels[base]) for number, base in enumerate("GATC", 9)]
        items += [
            (tag, number, 4, struct.pack(f">{len(values)}h", *values)) for tag, number, values in numbers
        ]
        items.append((b"FWO_", 1, 2, b"GATC"))
    data = directory = b""
    for tag, number, kind, value in items:
        place = value.ljust(4, b"\0") if len(value) <= 4 else struct.pack(">I", 128 + len(data))
        size = 2 if kind == 4 else 1
        directory += struct.pack(
            ">4sIHHII4sI", tag, number, kind, size, len(value) // size, len(value), place, 0
        )
        data += value
    root = struct.pack(">4sIHHIII", b"tdir", 1, 1023, 28, len(items), len(directory), 128 + len(data))
    return (b"ABIF\0e" + root).ljust(128, b"\0") + data + directory


def snapgene(letters, features=""):
    notes = b"<Notes><Comments>Some remark</Comments></Notes>"
    packets = ((9, b"SnapGene\0\1\0\x0f\0\x13"), (0, b"\1" + letters.lower().encode()), (6, notes))
    if features:
        packets += ((10, f"<Features>{features}</Features>".encode()),)
    return b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in packets)


def two_bit(rows, order="<"):
    """An index, then for each record its runs of N, its mask, and four bases to a byte."""
    offset = 16 + sum(5 + len(name) for name in rows)
    index = records = b""
    for name, row in rows.items():
        index += bytes([len(name)]) + name.encode() + struct.pack(f"{order}I", offset + len(records))
        numbers = [len(row)]
        for pattern in ("[Nn]+", "[a-z]+"):
            runs = list(re.finditer(pattern, row))
            numbers += [len(runs), *(run.start() for run in runs), *(len(run[0]) for run in runs)]
        digits = row.upper().translate(str.maketrans("TCAGN", "01230"))
        records += struct.pack(f"{order}{len(numbers) + 1}I", *numbers, 0)
        records += bytes(int(four.ljust(4, "0"), 4) for four in pieces(digits, 4))
    return struct.pack(f"{order}4I", 0x1A412743, 0, len(rows), 0) + index + records
