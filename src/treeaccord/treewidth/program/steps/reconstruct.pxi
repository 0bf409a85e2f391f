# Reconstruct: grow the supertree from the origins of the final states, top down.
#
# A state is *embedded* in the growing tree: each piece of each branch of its shape is a path there.
# Undoing a forget subdivides those paths and grows the dropped branches afresh. Undoing a join
# hands each side its projection. Both subdivide the same paths, in an order that cannot matter.
#
# Say that the first state x - u - b of forget.pxi is embedded. Undoing the forget grows a branch
# from u for the taxon a. Undoing the join hands on a - u - b, and the path from x through u to a.


cdef struct Piece:
    int start, end
    int handle  # A node whose branch is on the path.
    bint up  # Whether the path goes up that branch.

ctypedef vector[Piece] Pieces


cdef cppclass Embedding:
    int origin
    int home  # Where the first slot is.
    Shape splits
    vector[Pieces] pieces  # Of each split, from its stored side.


cdef inline Piece turned(Piece piece) noexcept:
    return Piece(piece.end, piece.start, piece.handle, not piece.up)


cdef void turn(Pieces& pieces, size_t start=0) noexcept:
    cdef size_t at
    reverse(pieces.begin() + start, pieces.end())
    for at in range(start, pieces.size()):
        pieces[at] = turned(pieces[at])


cdef inline int cell_count(Origin* origin, int split) noexcept:
    return max(1, <int>origin.cells[split].size()) if origin.cells.size() else 1


cdef inline pair[Mask, Mask] cell(Origin* origin, Link link, int at) noexcept:
    """Counted along a path."""
    if not origin.cells.size() or not origin.cells[link.split].size():
        return pair[Mask, Mask](NONE, NONE)
    if link.flipped:
        at = cell_count(origin, link.split) - 1 - at
    return origin.cells[link.split][at]


@cython.final
cdef class Rebuilding:
    """The growing supertree, with the embedded states that are yet to be undone."""

    cdef vector[int] parent  # The taxa are the first nodes.
    cdef vector[Embedding] todo
    cdef vector[Pieces] pieces  # Of the shape at hand, one for each cell.
    cdef vector[int] node
    cdef vector[Link] path
    cdef Pieces fine

    cdef array parents(self, History history, vector[int]& origins, int taxa):
        """The supertree, from the one state that is left of each component of the graph."""
        cdef Embedding embedding
        cdef Origin* origin
        cdef Step* step
        cdef Step* earlier
        cdef int at, slot, taxon, done = 0
        self.parent.assign(taxa, taxa)
        self.parent.push_back(-1)
        self.todo.resize(origins.size())
        for at in range(<int>origins.size()):
            self.todo[at].origin, self.todo[at].home = origins[at], self.grow(taxa)
        while self.todo.size():
            done += 1
            if done % WORK_PER_CHECKPOINT == 0:
                checkpoint("rebuilding the supertree")
            embedding = move(self.todo.back())
            self.todo.pop_back()
            origin = &history.origins[embedding.origin]
            step = &history.steps[origin.step]
            self.undo_forget(origin, step, &embedding)
            self.grow_dropped(origin)
            for at in range(<int>step.taxa.size()):
                slot, taxon = step.taxa[at].first, step.taxa[at].second
                self.parent[taxon] = self.node[node_of_slot(origin.shape, slot)]
            for at in range(2):
                if origin.source[at] >= 0:
                    earlier = &history.steps[history.origins[origin.source[at]].step]
                    self.undo_join(origin, step, at, earlier.kept)
        return copy_ints(self.parent)

    cdef void undo_forget(self, Origin* origin, Step* step, Embedding* embedding) noexcept:
        """Embed the branches of the origin's shape that were kept, with a piece for each cell."""
        cdef int splits = origin.shape.size(), split, at, count, piece
        cdef int home = node_of_slot(origin.shape, step.kept.first()) if step.kept else splits
        cdef pair[Mask, Mask] sides
        cdef Mask label, last
        cdef Link link
        cdef Pieces* branch
        self.node.assign(splits + 1, -1)
        self.node[home] = embedding.home
        self.pieces.resize(splits)
        for split in range(splits):
            self.pieces[split].clear()
        for split in range(<int>embedding.splits.size()):
            find_path(origin.shape, step.scope, step.kept, embedding.splits[split], self.path)
            self.fine.clear()
            count = piece = 0
            for link in self.path:
                for at in range(cell_count(origin, link.split)):
                    sides = cell(origin, link, at)
                    label = (sides.first | sides.second) & step.kept
                    if count and label != last:
                        self.subdivide(embedding.pieces[split][piece], count, self.fine)
                        count, piece = 0, piece + 1
                    count, last = count + 1, label
            self.subdivide(embedding.pieces[split][piece], count, self.fine)
            at = 0
            for link in self.path:
                branch, count = &self.pieces[link.split], cell_count(origin, link.split)
                branch.assign(self.fine.begin() + at, self.fine.begin() + at + count)
                if link.flipped:
                    turn(branch[0])
                self.node[link.split] = branch.front().start
                self.node[node_above(origin.shape, link.split)] = branch.back().end
                at += count

    cdef void grow_dropped(self, Origin* origin) noexcept:
        """Grow the branches that were dropped, outwards from those that are there."""
        cdef int splits = origin.shape.size(), visit, split, above, fresh, old
        for visit in range(2 * splits):
            split = visit if visit < splits else 2 * splits - 1 - visit  # Up the shape, then down.
            if self.pieces[split].size():
                continue
            above = node_above(origin.shape, split)
            if (self.node[split] < 0) == (self.node[above] < 0):
                continue
            fresh = split if self.node[split] < 0 else above
            old = above if fresh == split else split
            self.node[fresh] = self.grow(self.node[old])
            self.subdivide(
                Piece(self.node[split], self.node[above], self.node[fresh], fresh == split),
                cell_count(origin, split), self.pieces[split],
            )

    cdef void undo_join(self, Origin* origin, Step* step, int side, Mask old_scope) noexcept:
        """Hand one side its embedding, in its own slots."""
        cdef Mask part = step.part[side], rest = old_scope, split
        cdef vector[int] old_slot
        cdef int at, first = old_scope.first()
        self.todo.resize(self.todo.size() + 1)
        cdef Embedding* embedding = &self.todo.back()
        embedding.origin, embedding.splits = origin.source[side], origin.shape
        cdef int home_slot = step.slot_of[first] if side else first
        embedding.home = self.node[node_of_slot(origin.shape, home_slot)]
        project(embedding.splits, part)
        embedding.pieces.resize(embedding.splits.size())
        if side:  # Only the second table's vertices changed their slots.
            old_slot.resize(SLOTS)
            while rest:
                at = rest.pop()
                old_slot[step.slot_of[at]] = at
        for at in range(<int>embedding.splits.size()):
            find_path(origin.shape, step.scope, part, embedding.splits[at], self.path)
            self.gather(origin, side, embedding.pieces[at])
            if side:
                split = renamed(embedding.splits[at], old_slot)
                embedding.splits[at] = stored(split, old_scope)
                if split.has(first):
                    turn(embedding.pieces[at])

    cdef void gather(self, Origin* origin, int side, Pieces& fused) noexcept:
        """One side's pieces along the path: neighbouring cells that look the same to it are one."""
        cdef Mask label, last
        cdef Piece piece
        cdef Link link
        cdef int at, count
        for link in self.path:
            count = cell_count(origin, link.split)
            for at in range(count):
                piece, label = self.pieces[link.split][at], cell(origin, link, at).first
                if link.flipped:
                    piece = turned(self.pieces[link.split][count - 1 - at])
                if side:
                    label = cell(origin, link, at).second
                if fused.size() and label == last:
                    fused.back().end = piece.end
                else:
                    fused.push_back(piece)
                last = label

    cdef inline int grow(self, int node) noexcept:
        self.parent.push_back(node)
        return self.parent.size() - 1

    cdef void subdivide(self, Piece piece, int count, Pieces& pieces) noexcept:
        """Add to `pieces` so many parts of a piece."""
        cdef size_t before = pieces.size()
        cdef bint up = piece.up
        cdef int middle
        if not up:
            piece = turned(piece)
        for _ in range(count - 1):
            middle = self.grow(self.parent[piece.handle])
            self.parent[piece.handle] = middle
            pieces.push_back(Piece(start=piece.start, end=middle, handle=piece.handle, up=True))
            piece.start = piece.handle = middle
        pieces.push_back(piece)
        if not up:
            turn(pieces, before)
