"""Turns the bytes of a user's file into text."""

_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_WESTERN = "cp1252"
# Candidates only so that they can be refused. A few words are too little to choose among them.
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030")
# Western words can pass for another script, but with less confidence than this.
_LEAST_CONFIDENCE = 0.1


def decode(data: bytes, code_page: str | None = None, errors: str = "strict") -> str:
    """The text of bytes that are Unicode, or else in `code_page`, which by default is Windows-1252.

    Without a `code_page`, what is plainly not Western text has to be UTF-8, or raises `UnicodeDecodeError`.
    """
    return data.decode(encoding_of(data, code_page), errors)


def encoding_of(data: bytes, code_page: str | None = None) -> str:
    """The encoding in which `decode` reads these bytes."""
    import chardet

    candidates = (*_UNICODE, _WESTERN, *_OTHER_SCRIPTS)
    found = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=candidates, compat_names=False)
    if found["encoding"] in _UNICODE:
        return str(found["encoding"])
    is_western = found["encoding"] == _WESTERN or found["confidence"] < _LEAST_CONFIDENCE
    return code_page or (_WESTERN if is_western else "utf-8")
