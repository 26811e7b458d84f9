"""Packing a test's file as users do."""

import bz2
import gzip
import io
import zipfile


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(whole := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return whole.getvalue()


PACKINGS = {
    ".gz": lambda name, content: gzip.compress(content, 1),
    ".bz2": lambda name, content: bz2.compress(content, 1),
    ".zip": lambda name, content: zipped({name: content}),
}
