"""The formats that can be read: as --input-format takes them, and as messages call them."""

FORMAT_NAMES = {
    "fasta": "FASTA",
    "fastq": "FASTQ",
    "genbank": "GenBank",
    "embl": "EMBL",
    "swiss": "Swiss-Prot",
}
INPUT_FORMATS = (*FORMAT_NAMES, "text")
