package picturejob

import "errors"

// Size is what to resize to.
type Size struct{}

// ParseSize reads a size, which with fill is a box to cover.
func ParseSize(string, bool) (*Size, error) { return nil, errors.New("resizing is not built yet") }

func resize(Size) Step { return newTones() }
