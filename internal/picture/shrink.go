package picture

// Resize is what a Shrinker is told of the resampling to come.
type Resize struct {
	Reduction float64 // about how many pixels along a side become one
	Cropped   float64 // the share of each row that is cut away: from 0, and under 1
	// IsOneOfMany says that many pictures are open at once, so no memory is to be spent on speed.
	IsOneOfMany bool
}

// Shrinker is a Reader of one frame that can spare a resize some of its work, by giving
// rows at less than their size wherever the result would hardly differ.
type Shrinker interface {
	// ExpectResize comes before any row is read. It says that the frame is to be resampled,
	// which voids ReadOptions.SameFormat. It returns the greatest factor that ReadShrunkRow may then give.
	ExpectResize(resize Resize) (maxFactor int)
	// ReadShrunkRow is used in place of ReadRows. It takes room for a full row, and fills
	// its start with pixels that each stand for a square of factor × factor: so for that
	// many rows, which the frame has, and that many columns, or those that are left.
	// The factor is a power of two, and may differ from row to row.
	ReadShrunkRow(row []byte) (factor int, err error)
}
