package picture

// Change is what a job does to a picture, stated once. It decides which metadata is stale.
type Change struct {
	Levels      bool // samples have other values, in the same places
	ColourSpace bool // samples are in another colour space; it comes with Levels
	Content     bool // another picture is mixed in or laid over
	Size        bool // the picture is scaled, so each part is at the same share of its sides
	Geometry    bool // pixels have moved in any other way, as by a turn or a crop
}

// With is both changes together.
func (c Change) With(other Change) Change {
	return Change{
		Levels:      c.Levels || other.Levels,
		ColourSpace: c.ColourSpace || other.ColourSpace,
		Content:     c.Content || other.Content,
		Size:        c.Size || other.Size,
		Geometry:    c.Geometry || other.Geometry,
	}
}

// Overlaps reports whether the two have any part in common.
func (c Change) Overlaps(other Change) bool {
	return c.Levels && other.Levels || c.ColourSpace && other.ColourSpace || c.Content && other.Content ||
		c.Size && other.Size || c.Geometry && other.Geometry
}

// MovesPixels reports whether a place, counted in pixels, now shows something else.
func (c Change) MovesPixels() bool { return c.Size || c.Geometry }
