// Package filters brightens, amplifies and mixes slices of samples without
// wrapping around, and counts what clipped. It knows no file format and does no I/O.
//
// Pixels are interleaved: 1 channel is grey, 2 grey and alpha, 3 RGB and 4 RGBA.
// Alpha is straight, and no tone step changes it. Sound is interleaved too; see
// [Sound]. Each step rounds once, to nearest with ties upward, and saturates.
// A destination may be the same slice as its source, and must be as long.
package filters

import "github.com/satkit-go/satkit/numeric/vec"

// Clips counts the samples whose rounded result fell below or above the range.
type Clips = vec.Clips
