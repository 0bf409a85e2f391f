"""The kernel that scans Newick. `newick.py` gives the grammar and words the errors."""
from cpython.array cimport array, clone
from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport NAN
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

from treeaccord.trees._ints cimport copy_ints

from treeaccord.limits import checkpoint

cdef enum:
    NODES_PER_CHECKPOINT = 0x10000

cdef bint[256] ENDS_WORD
for _byte in range(256):
    ENDS_WORD[_byte] = _byte <= ord(" ") or _byte in b"()[],:;"


class ScanError(Exception):
    """A fault in the text. Its arguments are a short name for that, and the offset."""


cdef struct Word:
    unsigned long long key
    int start, size


cdef struct Entry:
    Word word
    int number


cdef inline bint is_digit(unsigned char c) noexcept:
    return c"0" <= c <= c"9"


cdef inline bint is_mark(unsigned char c) noexcept:
    return c == c"#" or c == c"$" or c == c"{"


cdef class Scanner:
    """Scans trees from UTF-8 text, and numbers their leaf labels in order of appearance."""

    cdef bytes data
    cdef const unsigned char* text  # Ends in a NUL byte, as all bytes objects do.
    cdef int size, at
    cdef unsigned long long salt
    cdef vector[Entry] table
    cdef vector[double] length
    cdef bint integer_length, is_nexus
    cdef dict notes
    cdef readonly list labels, label_offsets

    def __init__(self, bytes data, bint is_nexus):
        self.data, self.text, self.size, self.is_nexus = data, data, len(data), is_nexus
        # Python's per-process salt keeps a crafted file from colliding.
        self.salt = (hash("labels") & 0xFFFFFFFFFFFFFFFF) | 1
        self.table.resize(64, Entry(Word(0, 0, 0), -1))
        self.labels, self.label_offsets = [], []

    cdef str cut(self, int start, int end):
        return self.text[start:end].decode("utf-8", "replace")

    cdef inline void skip_blanks(self, bint lines) noexcept:
        while 0 < self.text[self.at] <= c" " and (lines or self.text[self.at] != c"\n"):
            self.at += 1

    cdef int skip_comment(self) except -1:
        cdef int start = self.at, depth = 0
        while self.at < self.size:
            if self.text[self.at] == c"[":
                depth += 1
            elif self.text[self.at] == c"]":
                depth -= 1
            self.at += 1
            if not depth:
                return 0
        raise ScanError("open comment", start)

    cdef inline int skip_gap(self, bint lines, list comments) except -1:
        cdef int start
        self.skip_blanks(lines)
        while self.text[self.at] == c"[":
            start = self.at
            self.skip_comment()
            if comments is not None:
                comments.append(self.cut(start, self.at))
            self.skip_blanks(lines)
        return 0

    cdef int skip_label(self, bint leaf) except -1:
        """Move past a label, quoted or not. That of a leaf may have several words."""
        cdef int start = self.at, end
        cdef unsigned char quote = self.text[start], c
        if quote == c"'" or quote == c'"':
            while True:
                self.at += 1
                if self.at >= self.size or self.text[self.at] == c"\n":
                    raise ScanError("open quote", start)
                if self.text[self.at] == quote:
                    self.at += 1
                    if self.text[self.at] != quote:
                        return 0
        while True:
            while not ENDS_WORD[self.text[self.at]]:
                self.at += 1
            end = self.at
            if leaf and self.is_nexus:
                # There a comment does not end a word.
                while self.text[self.at] == c"[" and self.text[self.at + 1] != c"&":
                    self.skip_comment()
                c = self.text[self.at]
                if self.at > end and not ENDS_WORD[c] and not is_mark(c):
                    continue
                self.at = end
            # More words may follow on the line: the rest of a name, or a mark.
            self.skip_blanks(lines=False)
            c = self.text[self.at]
            if ENDS_WORD[c] or not (leaf or is_mark(c)):
                self.at = end
                return 0

    cdef int read_length(self, int node) except -1:
        """Read what follows a colon as the length of the branch above `node`."""
        cdef int start = self.at
        cdef char* end = <char*>self.text + start
        cdef double value = NAN
        if ENDS_WORD[self.text[start]]:
            return 0
        if self.text[start] == c"{":
            return self.read_history(node)
        self.integer_length = True
        while not ENDS_WORD[self.text[self.at]]:
            self.integer_length &= is_digit(self.text[self.at])
            self.at += 1
        try:
            value = PyOS_string_to_double(<char*>self.text + start, &end, NULL)
        except ValueError:
            pass
        cdef int stop = end - <char*>self.text
        if stop == start or (stop != self.at and not is_mark(end[0])):
            raise ScanError("bad length", start)
        return self.set_length(node, value)

    cdef int read_history(self, int node) except -1:
        """Read a length as the sum of SIMMAP's times in each state: ``{0,0.1:1,0.2}``."""
        cdef int start = self.at
        while self.at < self.size and self.text[self.at] not in b"}()":
            self.at += 1
        try:
            if self.text[self.at] != c"}":
                raise ValueError
            parts = self.cut(start + 1, self.at).replace(";", ":").split(":")
            total = sum([float(part.rpartition(",")[2]) for part in parts])
        except ValueError:
            raise ScanError("cut short" if self.at >= self.size else "bad history", start) from None
        self.at += 1
        return self.set_length(node, total)

    cdef int set_length(self, int node, double value) except -1:
        if <int>self.length.size() <= node:
            self.length.resize(node + 1, NAN)
        self.length[node] = value
        return 0

    cdef int read_suffix(self, int node, bint inner, bint lines) except -1:
        """Read what follows a leaf's name or a closing bracket."""
        cdef unsigned char c = self.text[self.at]
        cdef int start
        self.integer_length = False
        if c == c"," or c == c")":
            return 0
        cdef list comments = [] if inner else None
        label = ""
        self.skip_gap(lines, comments)
        if inner and not ENDS_WORD[self.text[self.at]]:
            start = self.at
            self.skip_label(leaf=False)
            label = self.cut(start, self.at)
            self.skip_gap(lines, comments)
        if self.text[self.at] == c":":
            self.at += 1
            self.skip_gap(lines, comments)
            self.read_length(node)
            self.skip_gap(lines, comments)
        if is_mark(self.text[self.at]):
            self.skip_label(leaf=False)
            self.skip_gap(lines, comments)
        if label or comments:
            self.notes[node] = (label, "".join(comments))
        return 0

    cdef inline Word word(self, int start, int size) noexcept:
        """A stretch of the text with its hash key. Up to eight bytes are their own key."""
        cdef unsigned long long key = 0
        cdef int i
        for i in range(size):
            if i & 7 == 0:
                key = (key ^ key >> 29) * self.salt
            key ^= <unsigned long long>self.text[start + i] << 8 * (i & 7)
        return Word(key, start, size)

    cdef inline size_t find(self, const Word& word) noexcept:
        """The slot of the hash table that has this word, or else the free one where it belongs."""
        cdef size_t mask = self.table.size() - 1
        cdef unsigned long long mixed = word.key * self.salt
        cdef size_t slot = ((mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15ULL >> 32) & mask
        cdef Word* held
        while self.table[slot].number >= 0:
            held = &self.table[slot].word
            if held.key == word.key and held.size == word.size and (
                word.size <= 8
                or not memcmp(self.text + held.start, self.text + word.start, word.size)
            ):
                break
            slot = (slot + 1) & mask
        return slot

    cdef int number(self, const Word& word) except -1:
        """A label's number; the next one if it is new. The table is kept at most half full."""
        cdef size_t slot = self.find(word)
        cdef vector[Entry] old
        if self.table[slot].number >= 0:
            return self.table[slot].number
        self.table[slot] = Entry(word, len(self.labels))
        self.labels.append(self.cut(word.start, word.start + word.size))
        self.label_offsets.append(word.start)
        if 2 * <size_t>len(self.labels) > self.table.size():
            old.swap(self.table)
            self.table.resize(2 * old.size(), Entry(Word(0, 0, 0), -1))
            for entry in old:
                if entry.number >= 0:
                    self.table[self.find(entry.word)] = entry
        return len(self.labels) - 1

    cdef int read_ending(self, bint inner) except -1:
        """Read the root's suffix. Without a semicolon, the tree ends with its line."""
        cdef int start = self.at
        try:
            self.read_suffix(0, inner, lines=True)
            if self.text[self.at] == c";":
                self.at += 1
                return True
        except ScanError:
            pass
        self.at = start
        self.notes.pop(0, None)
        self.read_suffix(0, inner, lines=False)
        if self.at < self.size and self.text[self.at] != c"\n":
            raise ScanError("after the tree", self.at)
        return False

    def scan(self, int start, int max_nodes):
        """Scan the tree at an offset.

        Returns its parents, label numbers, node offsets, lengths or None, and notes; then the
        offset after it, and whether a semicolon closed it.
        """
        cdef vector[int] parent, offset, label
        cdef vector[Word] words
        cdef int open_node = -1, node, i
        cdef bint after_integer_length = False
        cdef unsigned char c
        if not 0 <= start <= self.size:
            raise IndexError(start)
        self.at, self.notes = start, {}
        self.length.clear()
        while True:
            self.skip_gap(lines=True, comments=None)
            node, start, c = parent.size(), self.at, self.text[self.at]
            if node >= max_nodes:
                raise ScanError("too large", start)
            if (node + 1) % NODES_PER_CHECKPOINT == 0:
                checkpoint()
            parent.push_back(open_node)
            offset.push_back(start)
            label.push_back(0)
            if c == c"(":
                label[node] = -1
                open_node = node
                after_integer_length = False
                self.at += 1
                continue
            if ENDS_WORD[c]:
                raise ScanError("cut short" if start >= self.size else "unnamed", start)
            self.skip_label(leaf=True)
            words.push_back(self.word(start, self.at - start))
            if open_node < 0:
                break
            # In "A:0,5" the comma is a decimal one, unless the leaves are numbers anyway.
            if (
                after_integer_length
                and is_digit(c)
                and self.text[start - 1] == c","
                and self.text[self.at] != c":"
                and not is_digit(self.text[words[0].start])
                and self.cut(start, self.at).lower().partition("e")[0].isdigit()
            ):
                raise ScanError("decimal comma", start - 1)
            self.read_suffix(node, inner=False, lines=True)
            while self.text[self.at] == c")" and open_node >= 0:
                self.at += 1
                node, open_node = open_node, parent[open_node]
                if open_node >= 0:
                    self.read_suffix(node, inner=True, lines=True)
            if open_node < 0:
                break
            if self.text[self.at] != c",":
                if self.at >= self.size:
                    raise ScanError("cut short", self.at)
                if self.text[self.at] == c";":
                    raise ScanError("open bracket", offset[open_node])
                raise ScanError("no comma", self.at)
            after_integer_length = self.integer_length
            self.at += 1
        closed = self.read_ending(inner=label[0] < 0)

        # In a loop of their own, the look-ups overlap their cache misses.
        i = 0
        for node in range(<int>label.size()):
            if label[node] == 0:
                label[node] = self.number(words[i])
                i += 1
                if i % NODES_PER_CHECKPOINT == 0:
                    checkpoint()
        cdef array lengths = None
        if self.length.size():
            self.length.resize(parent.size(), NAN)
            lengths = clone(array("d"), parent.size(), zero=False)
            memcpy(lengths.data.as_doubles, self.length.data(), parent.size() * sizeof(double))
        arrays = copy_ints(parent), copy_ints(label), copy_ints(offset)
        return (*arrays, lengths, self.notes, self.at, bool(closed))


def skip_comment(bytes data, int start):
    """The offset after the comment, perhaps nested, that opens at `start`."""
    cdef Scanner scanner = Scanner.__new__(Scanner)
    scanner.text, scanner.size, scanner.at = data, len(data), max(start, 0)
    scanner.skip_comment()
    return scanner.at
