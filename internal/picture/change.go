package picture

// Change is what a job does to a picture, stated once. It decides which metadata is stale.
type Change struct {
	Levels   bool // samples have other values, in the same places
	Content  bool // another picture is mixed in or laid over
	Geometry bool // pixels have moved
}

// With is both changes together.
func (c Change) With(other Change) Change {
	return Change{Levels: c.Levels || other.Levels, Content: c.Content || other.Content, Geometry: c.Geometry || other.Geometry}
}

// Overlaps reports whether the two have any part in common.
func (c Change) Overlaps(other Change) bool {
	return c.Levels && other.Levels || c.Content && other.Content || c.Geometry && other.Geometry
}
