package png

import (
	"bytes"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
)

// ancillary is the chunks that an output's metadata becomes, by their places (section 5.6).
type ancillary struct {
	beforePalette, beforePixels, afterPixels []chunk
}

func goesBeforePalette(name string) bool {
	return knownChunks[name] == picture.Appearance || slices.Contains([]string{"sBIT", "cLLI", "cLLi", "iCCP"}, name)
}

func ancillaryFor(frame *picture.Frame, stored storage) (a ancillary) {
	pieces := frame.Meta.PiecesFor(formatName)
	chunks := chunksFromFields(&frame.Meta, pieces)
	for _, piece := range pieces {
		c, suits := chunkFromPiece(piece, frame, stored)
		if suits && piece.AfterPixels {
			a.afterPixels = append(a.afterPixels, c)
		} else if suits {
			chunks = append(chunks, c)
		}
	}
	var suggested []chunk
	for _, c := range chunks {
		switch {
		case c.name == "sRGB" && len(frame.Meta.ICC) > 0: // the profile has the say
		case c.name == "PLTE":
			suggested = []chunk{c}
		case goesBeforePalette(c.name):
			a.beforePalette = append(a.beforePalette, c)
		default:
			a.beforePixels = append(a.beforePixels, c)
		}
	}
	a.beforePalette = append(a.beforePalette, suggested...)
	return a
}

// chunkFromPiece reports whether the piece is a chunk that suits the way that pixels are stored.
func chunkFromPiece(piece picture.Piece, frame *picture.Frame, stored storage) (c chunk, suits bool) {
	source, ok := frame.Meta.Native.(*native)
	if !ok {
		source = new(native)
	}
	c = chunk{piece.ID, piece.Data}
	switch piece.ID {
	case "", profileNameID, photoshop.PieceID:
		return c, false
	case "bKGD":
		c.data = source.background(c.data, stored, len(frame.Palette))
		return c, c.data != nil
	case "PLTE":
		return c, stored.model == picture.RGB || stored.model == picture.RGBA
	case "sBIT":
		return c, source.stored == stored
	case "hIST":
		return c, source.stored == stored && len(source.palette) == len(frame.Palette)
	}
	return c, true
}

// chunksFromFields leaves out what the pieces have byte for byte.
func chunksFromFields(meta *picture.Metadata, pieces []picture.Piece) (chunks []chunk) {
	profileName := []byte("ICC profile")
	hasColour, hasText := false, false
	for _, piece := range pieces {
		hasColour = hasColour || piece.Kind == picture.Appearance
		hasText = hasText || piece.Kind == picture.Twin
		if piece.ID == profileNameID {
			profileName = piece.Data
		}
	}
	if !hasColour {
		chunks = colourChunks(meta.Colour)
	}
	if len(meta.ICC) > 0 {
		chunks = append(chunks, compressedChunk("iCCP", profileName, meta.ICC))
	}
	if meta.Resolution.X > 0 && meta.Resolution.Y > 0 {
		chunks = append(chunks, resolutionChunk(meta.Resolution))
	}
	if len(meta.EXIF) > 0 {
		chunks = append(chunks, chunk{"eXIf", meta.EXIF})
	}
	if len(meta.XMP) > 0 {
		chunks = append(chunks, chunk{"iTXt", slices.Concat([]byte(xmpKeyword), plainInternational, meta.XMP)})
	}
	if len(meta.IPTC) > 0 {
		chunks = append(chunks, rawProfileChunk("iptc", photoshop.Write(meta.IPTC, nil)))
	}
	if resources := photoshop.Write(nil, pieces); resources != nil {
		chunks = append(chunks, rawProfileChunk("8bim", resources))
	}
	for i := 0; !hasText && i < len(meta.Text); i++ {
		chunks = append(chunks, textChunk(meta.Text[i]))
	}
	return chunks
}

func resolutionChunk(resolution picture.Resolution) chunk {
	const metresInInch = 0.0254
	x, y := resolution.PerInch()
	scale, unit := 1.0, byte(0)
	if resolution.Unit != picture.NoUnit {
		scale, unit = 1/metresInInch, unitMetre
	} else if x != math.Round(x) || y != math.Round(y) {
		scale = 1e6 / max(x, y) // only the ratio counts
	}
	return chunk{"pHYs", append(roundedWords(scale, x, y), unit)}
}

// compressedChunk is the form of iCCP and zTXt.
func compressedChunk(name string, keyword, data []byte) chunk {
	packed := bytes.NewBuffer(slices.Concat(keyword, []byte{0, 0}))
	deflater := zlib.NewWriter(packed)
	_, _ = deflater.Write(data) // a Buffer does not fail
	_ = deflater.Close()
	return chunk{name, packed.Bytes()}
}

func appendChunks(file []byte, chunks []chunk) []byte {
	for _, c := range chunks {
		file = appendChunk(file, c.name, c.data)
	}
	return file
}
