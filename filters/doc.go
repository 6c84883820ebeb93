// Package filters brightens, amplifies and mixes pictures and sound without
// wrapping around, and counts what clipped. It knows no file format and does no I/O.
//
// Start with [ApplyToImage], which does a chain of [Tone] steps to an [image.Image], or with
// [ApplyToBuffer] and [ApplyToFloat32], which do a chain of [Effect] steps to a sound.
//
// The rest works on slices of samples, a part at a time.
// Pixels are interleaved: 1 channel is grey, 2 grey and alpha, 3 RGB and 4 RGBA.
// Alpha is straight, and no tone step changes it. Sound is interleaved too; see
// [Sound]. Each step rounds once, to nearest with ties upward, and saturates.
// A destination may be the same slice as its source, and must be as long.
package filters

import "github.com/satkit-go/satkit/numeric/vec"

// Clips counts the samples whose rounded result fell below or above the range.
type Clips = vec.Clips
