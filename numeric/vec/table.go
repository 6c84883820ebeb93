package vec

// Table is a function of 8-bit samples. Make one with [NewTable].
type Table struct {
	results [256]uint8
	lo, hi  uint8
}

// NewTable returns the Table that maps v to results[v], and counts a sample as
// clipped if it was below lo or above hi.
func NewTable(results [256]uint8, lo, hi uint8) *Table { return &Table{results, lo, hi} }

// Lookup sets each dst[i] to the table's result for src[i]. If alphaEvery is 2 or
// 4, the last sample of each such group is copied and not counted; 0 means none.
func Lookup(dst, src []uint8, table *Table, alphaEvery int) Clips {
	checkLengths(len(dst), len(src))
	keep := [...]uint32{2: 0xFF00FF00, 4: 0xFF000000}[alphaEvery]
	var clips Clips
	done := 0
	if n := inBlocks[uint8](len(dst)); simd.lookup != nil && n > 0 {
		low, high := simd.lookup(&dst[0], &src[0], n, repeated(table.lo)&^keep, repeated(table.hi)|keep, keep, &table.results[0])
		done, clips = n, Clips{int64(low), int64(high)}
	}
	for i := done; i < len(dst); i++ {
		v := src[i]
		if keep>>(i%4*8)&1 == 0 {
			clips.Low += count(v < table.lo)
			clips.High += count(v > table.hi)
			v = table.results[v]
		}
		dst[i] = v
	}
	return clips
}
