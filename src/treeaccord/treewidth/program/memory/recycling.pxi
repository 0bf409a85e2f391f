# The program makes and drops millions of short vectors. This allocator keeps a few of each size
# for reuse, which is quicker than malloc. Python's global lock guards it.
cdef extern from *:
    """
    #include <memory>
    template <class T> struct Recycling {
        using value_type = T;
        enum { LONGEST = 16, MOST = 512 };
        struct Shelf { int count; T* blocks[MOST]; };
        static inline Shelf shelves[LONGEST];
        Recycling() = default;
        template <class U> Recycling(const Recycling<U>&) {}
        T* allocate(size_t n) {
            if (n < LONGEST && shelves[n].count) return shelves[n].blocks[--shelves[n].count];
            return std::allocator<T>().allocate(n);
        }
        void deallocate(T* block, size_t n) {
            if (n >= LONGEST || shelves[n].count == MOST) std::allocator<T>().deallocate(block, n);
            else shelves[n].blocks[shelves[n].count++] = block;
        }
        template <class U> bool operator==(const Recycling<U>&) const { return true; }
        template <class U> bool operator!=(const Recycling<U>&) const { return false; }
    };
    """
    cdef cppclass Recycling[T]:
        pass

ctypedef vector[Mask, Recycling[Mask]] Masks
