package bmp

import (
	"cmp"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// The colour spaces of a V4 or V5 header. Any other value means sRGB.
const (
	spaceCalibrated = 0
	spaceSRGB       = 0x73524742 // "sRGB"
	spaceLinked     = 0x4C494E4B // "LINK"
	spaceEmbedded   = 0x4D424544 // "MBED"
	intentImages    = 4
)

// The IDs of pieces.
const (
	idCalibration = "calibration"
	idLink        = "link"
	idIntent      = "intent"
)

// calibration is a colour space in the header.
type calibration struct {
	Primaries [3][3]int32 // X, Y and Z of red, green and blue, with 30 fraction bits
	Gammas    [3]uint32   // with 16
}

// colour reports whether the fields state a space. Many writers leave them at zero.
func (c *calibration) colour() (picture.Colour, bool) {
	var points picture.Chromaticities
	var white [3]float64
	areShares := true // x, y and z, which say nothing of white
	for i, primary := range c.Primaries {
		x, y, z := float64(primary[0])/(1<<30), float64(primary[1])/(1<<30), float64(primary[2])/(1<<30)
		if y <= 0 || x+y+z <= 0 || c.Gammas[i] == 0 {
			return picture.Colour{}, false
		}
		points[1+i] = [2]float64{x / (x + y + z), y / (x + y + z)}
		white = [3]float64{white[0] + x, white[1] + y, white[2] + z}
		areShares = areShares && math.Abs(x+y+z-1) < 0.01
	}
	points[0] = [2]float64{0.3127, 0.3290} // D65
	if sum := white[0] + white[1] + white[2]; !areShares {
		points[0] = [2]float64{white[0] / sum, white[1] / sum}
	}
	// Green's stands for all three. Writers differ on whether it is 2.2 or its inverse.
	gamma := float64(c.Gammas[1]) / (1 << 16)
	return picture.Colour{Gamma: min(gamma, 1/gamma), Chromaticities: &points}, true
}

// extent is a part of a file.
type extent struct{ at, end int64 }

// readMetadata gives a place to all that lies outside the extents of headers and pixels.
func readMetadata(env *media.Env, file *io.SectionReader, h *header, used []extent) (meta picture.Metadata, err error) {
	if h.XPerMetre > 0 && h.YPerMetre > 0 {
		meta.Resolution = picture.Resolution{X: float64(h.XPerMetre) / 100, Y: float64(h.YPerMetre) / 100, Unit: picture.Centimetre}
	}
	if colour, ok := h.Calibration.colour(); ok && h.Size >= v4HeaderSize && h.Space == spaceCalibrated {
		data, _ := binary.Append(nil, binary.LittleEndian, h.Calibration) // its size is fixed
		meta.Colour = colour
		meta.Pieces = append(meta.Pieces, picture.Piece{Kind: picture.Appearance, Name: "the colour space", Home: formatName, ID: idCalibration, Data: data})
	}
	if h.Intent != 0 && h.Intent != intentImages {
		data := binary.LittleEndian.AppendUint32(nil, h.Intent)
		meta.Pieces = append(meta.Pieces, picture.Piece{Kind: picture.Hint, Name: "the rendering intent", Home: formatName, ID: idIntent, Data: data})
	}
	if h.Size == fullHeaderSize && (h.Space == spaceEmbedded || h.Space == spaceLinked) {
		at := fileHeaderSize + int64(h.ProfileAt)
		used = append(used, extent{at, at + int64(h.ProfileLength)})
		if err := readProfile(env, &meta, picture.Rest(file, at), h); err != nil {
			return meta, err
		}
	}
	leftovers, err := readLeftovers(file, used)
	meta.Pieces = append(meta.Pieces, leftovers...)
	return meta, err
}

func readProfile(env *media.Env, meta *picture.Metadata, from *io.SectionReader, h *header) error {
	if int64(h.ProfileLength) > from.Size() {
		meta.Pieces = append(meta.Pieces, picture.Piece{Kind: picture.Damaged, Name: "the colour profile"})
		return nil
	}
	if err := picture.NewTally(env).Add(int64(h.ProfileLength)); err != nil || h.ProfileLength == 0 {
		return err
	}
	data := make([]byte, h.ProfileLength)
	if _, err := io.ReadFull(from, data); err != nil {
		return media.CutShort("BMP", err)
	}
	if h.Space == spaceEmbedded {
		meta.ICC = data
		return nil
	}
	// It is a path on its writer's machine, and is never opened.
	meta.Pieces = append(meta.Pieces, picture.Piece{Kind: picture.Private, Name: "the link to a colour profile", Home: formatName, ID: idLink, Data: data})
	return nil
}

func readLeftovers(file *io.SectionReader, used []extent) (pieces []picture.Piece, err error) {
	slices.SortFunc(used, func(a, b extent) int { return cmp.Compare(a.at, b.at) })
	var end int64
	for _, part := range used {
		if gap := min(part.at, file.Size()) - end; gap > 0 {
			isPadding, err := picture.IsPadding(io.NewSectionReader(file, end, gap))
			if err != nil {
				return nil, err
			}
			if !isPadding {
				pieces = append(pieces, picture.Piece{Kind: picture.Unexplained, Name: "data between the parts of the file"})
			}
		}
		end = max(end, part.end)
	}
	trailing, err := picture.Trailing(file, end, formatName)
	return append(pieces, trailing...), err
}

// setResolution states a shape of pixels that has no unit as about 72 to the inch.
func (h *header) setResolution(resolution picture.Resolution) {
	const metresInInch, usualPerInch = 0.0254, 72
	x, y := resolution.PerInch()
	if resolution.Unit == picture.NoUnit {
		if x == y || x <= 0 {
			return
		}
		x, y = usualPerInch, usualPerInch*y/x
	}
	h.XPerMetre = int32(min(math.Round(x/metresInInch), math.MaxInt32))
	h.YPerMetre = int32(min(math.Round(y/metresInInch), math.MaxInt32))
}

// setSpace makes the header a V5 one if it must, and returns the profile or link that it points to.
func (h *header) setSpace(meta *picture.Metadata) (profile []byte) {
	h.Space, h.Intent = spaceSRGB, intentImages
	if len(meta.ICC) > 0 {
		h.Space, profile = spaceEmbedded, meta.ICC
	}
	for _, piece := range meta.PiecesFor(formatName) {
		switch piece.ID {
		case idCalibration:
			h.Space, profile = spaceCalibrated, nil
			_, _ = binary.Decode(piece.Data, binary.LittleEndian, &h.Calibration) // the reader made it
		case idLink:
			h.Space, profile = spaceLinked, piece.Data
		case idIntent:
			h.Intent = binary.LittleEndian.Uint32(piece.Data)
		}
	}
	if h.Space != spaceSRGB {
		h.Size = fullHeaderSize
	}
	return profile
}
