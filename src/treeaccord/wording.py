"""Small helpers for messages."""

from collections.abc import Iterable, Sequence


def counted(number: int, noun: str) -> str:
    """``counted(2, "taxon")`` is "2 taxa"."""
    if number == 1:
        return f"1 {noun}"
    if noun.endswith("taxon"):
        return f"{number:,} {noun.removesuffix('on')}a"
    return f"{number:,} {noun}{'es' if noun.endswith('ch') else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """``a, b and c``, or the first few and how many more."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def excerpt(text: str, most: int = 60) -> str:
    """A piece of the user's text, quoted and short enough for one line."""
    return repr(text if len(text) <= most else text[: most - 3] + "...")


def printable(text: str) -> str:
    """The text with its control characters spelt out, so that a name cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def most_like(word: str, known: Iterable[str], likeness: float = 0.7) -> str | None:
    """The known word that a mistyped one is most like, if any is near."""
    from difflib import get_close_matches

    def plain(text: str) -> str:
        return text.casefold().replace("_", " ")

    spellings = {plain(own): own for own in known}
    found = get_close_matches(plain(word), spellings, 1, likeness)
    return spellings[found[0]] if found else None


def nearest(word: str, known: Iterable[str], likeness: float = 0.7) -> str:
    """The end of an error message that suggests that word."""
    like = most_like(word, known, likeness)
    return "" if like is None else f"; did you mean {like}?"
