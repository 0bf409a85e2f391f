# A set of slots, in as many machine words as the module that includes this asks for.
cdef extern from *:
    """
    #include <cstdint>
    template <int N> struct Bits {
        uint64_t word[N] = {};
        #define EACH for (int i = 0; i < N; i++)
        Bits& operator&=(const Bits& other) { EACH word[i] &= other.word[i]; return *this; }
        Bits& operator|=(const Bits& other) { EACH word[i] |= other.word[i]; return *this; }
        Bits operator~() const { Bits own; EACH own.word[i] = ~word[i]; return own; }
        Bits operator&(Bits other) const { return other &= *this; }
        Bits operator|(Bits other) const { return other |= *this; }
        explicit operator bool() const { uint64_t any = 0; EACH any |= word[i]; return any; }
        bool operator==(const Bits& other) const {
            uint64_t differ = 0;
            EACH differ |= word[i] ^ other.word[i];
            return !differ;
        }
        bool operator!=(const Bits& other) const { return !(*this == other); }
        // As numbers, so that a set comes after its subsets.
        bool operator<(const Bits& other) const {
            int i = N - 1;
            while (i && word[i] == other.word[i]) i--;
            return word[i] < other.word[i];
        }
        bool has(int slot) const { return word[N > 1 ? slot >> 6 : 0] >> (slot & 63) & 1; }
        void add(int slot) { word[N > 1 ? slot >> 6 : 0] |= uint64_t(1) << (slot & 63); }
        int first() const { EACH if (word[i]) return 64 * i + lowest_bit(word[i]); return -1; }
        int pop() {
            int slot = first();
            if (slot >= 0) word[slot >> 6] &= word[slot >> 6] - 1;
            return slot;
        }
        #undef EACH
    };
    enum { SLOTS = 64 * WORDS };
    """
    enum: SLOTS

    cdef cppclass Mask "Bits<WORDS>":
        Mask operator&(const Mask&) const
        Mask operator|(const Mask&) const
        Mask operator~() const
        bint operator==(const Mask&) const
        bint operator!=(const Mask&) const
        bint operator bool() const
        bint operator!() const
        bint has(int) const
        void add(int)
        int first() const
        int pop()  # Removes the first slot and returns it; -1 if there is none.


cdef Mask NONE


cdef inline Mask only(int slot) noexcept:
    cdef Mask mask = NONE
    mask.add(slot)
    return mask


cdef inline Mask renamed(Mask mask, const vector[int]& slot_of) noexcept:
    cdef Mask result = NONE
    while mask:
        result.add(slot_of[mask.pop()])
    return result
