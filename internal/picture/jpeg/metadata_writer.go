package jpeg

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
	"github.com/satkit-go/satkit/numeric"
)

// envelope writes what lies around the coded picture.
type envelope struct {
	out  io.Writer
	size int64 // written so far
	late *picture.Late

	// An index of pictures comes before the sizes that it states, and is corrected at the end.
	index     []byte
	indexAt   int64
	patchable media.Patchable
	finish    func() error
}

func (e *envelope) Write(data []byte) (int, error) {
	e.size += int64(len(data))
	return e.out.Write(data)
}

func appendSegment(file []byte, marker byte, parts ...[]byte) []byte {
	file = append(file, 0xFF, marker, 0, 0)
	lengthAt := len(file) - 2 // which counts itself
	for _, part := range parts {
		file = append(file, part...)
	}
	binary.BigEndian.PutUint16(file[lengthAt:], uint16(len(file)-lengthAt))
	return file
}

// start returns the file's first bytes, up to its tables.
func (e *envelope) start(env *media.Env, meta *picture.Metadata, space space) (file []byte, err error) {
	if len(meta.EXIF) > maxEXIF || len(meta.XMP) > maxXMP || len(meta.ICC) > maxICC {
		return nil, fmt.Errorf("internal error: %d bytes of metadata were not fitted to JPEG", len(meta.EXIF)+len(meta.XMP)+len(meta.ICC))
	}
	pieces := meta.PiecesFor(formatName)
	file = []byte{0xFF, markerSOI}
	// JFIF says that three components are YCbCr. With four it only gives the resolution.
	source, isJPEG := meta.Native.(*native)
	if space == spaceGrey || space == spaceYCC || space.hasInks() && isJPEG && (source.hasJFIF || meta.Resolution.X != meta.Resolution.Y) {
		file = appendJFIF(file, meta, pieces)
	}
	file = appendFields(file, meta)
	for part := range slices.Chunk(photoshop.Write(meta.IPTC, pieces), maxSegment-len(photoshopPrefix)) {
		file = appendSegment(file, markerAPP13, []byte(photoshopPrefix), part)
	}
	if !slices.ContainsFunc(pieces, func(piece picture.Piece) bool { return piece.Kind == picture.Twin }) {
		for _, text := range meta.Text {
			for part := range slices.Chunk([]byte(text.AsComment()), maxSegment) {
				file = appendSegment(file, markerCOM, part)
			}
		}
	}
	for _, piece := range pieces {
		if piece.ID == indexID || piece.ID == segmentID && !isThumbnail(piece) {
			file = appendSegment(file, piece.Data[0], piece.Data[1:])
		}
		if piece.ID == indexID {
			e.index = slices.Clone(piece.Data[1+len(indexPrefix):])
			e.indexAt = int64(len(file) - len(e.index))
		}
	}
	// Some programs take inks without Adobe's segment to be the other way up.
	if space == spaceRGB || space.hasInks() && isJPEG && source.hasAdobe {
		file = appendAdobe(file, space)
	}
	if e.late = meta.Late; e.index != nil {
		e.patchable, e.finish, err = env.MakePatchable(e.out)
		e.out = e.patchable
	}
	return file, err
}

// appendAdobe adds a version, no flags and the colour transform (ITU-T T.872, section 6.5.3).
func appendAdobe(file []byte, space space) []byte {
	const version, none, ycck = 100, 0, 2
	transform := byte(none)
	if space == spaceYCCK {
		transform = ycck
	}
	return appendSegment(file, markerAPP14, []byte(adobePrefix), []byte{0, version, 0, 0, 0, 0, transform})
}

func isThumbnail(piece picture.Piece) bool {
	start := string([]byte{markerAPP0}) + thumbnailPrefix
	return piece.ID == segmentID && string(piece.Data[:min(len(start), len(piece.Data))]) == start
}

// appendJFIF adds that header, and the thumbnail that must follow it. A file that began
// with EXIF, as a camera's does, has no need of one.
func appendJFIF(file []byte, meta *picture.Metadata, pieces []picture.Piece) []byte {
	source, isJPEG := meta.Native.(*native)
	thumbnail := slices.IndexFunc(pieces, isThumbnail)
	r := meta.Resolution
	if len(meta.EXIF) > 0 && thumbnail < 0 && (r.X == 0 || isJPEG && !source.hasJFIF && r == exif.Parse(meta.EXIF).Resolution()) {
		return file
	}
	if r.Unit == picture.Centimetre && (r.X != math.Trunc(r.X) || r.Y != math.Trunc(r.Y)) {
		r.X, r.Y = r.PerInch() // whole numbers of these are finer
		r.Unit = picture.Inch
	}
	header := []byte{1, 1, byte(r.Unit)}
	if thumbnail >= 0 {
		header[1] = 2 // the version that brought them
	}
	for _, density := range []float64{r.X, r.Y} {
		header = binary.BigEndian.AppendUint16(header, max(numeric.SaturateFloat[uint16](math.Round(density)), 1))
	}
	file = appendSegment(file, markerAPP0, []byte(jfifPrefix), header, []byte{0, 0})
	if thumbnail >= 0 {
		file = appendSegment(file, markerAPP0, pieces[thumbnail].Data[1:])
	}
	return file
}

func appendFields(file []byte, meta *picture.Metadata) []byte {
	if len(meta.EXIF) > 0 {
		file = appendSegment(file, markerAPP1, []byte(exifPrefix), meta.EXIF)
	}
	if len(meta.XMP) > 0 {
		file = appendSegment(file, markerAPP1, []byte(xmpPrefix), meta.XMP)
	}
	file = appendExtendedXMP(file, meta.ExtendedXMP)
	parts := slices.Collect(slices.Chunk(meta.ICC, iccPartRoom))
	for i, part := range parts {
		file = appendSegment(file, markerAPP2, []byte(iccPrefix), []byte{byte(i + 1), byte(len(parts))}, part)
	}
	return file
}

// end writes the last of the coded picture, and all that follows it.
func (e *envelope) end(file []byte) error {
	pieces := e.late.For(formatName)
	for _, piece := range pieces {
		if piece.ID == segmentID {
			file = appendSegment(file, piece.Data[0], piece.Data[1:])
		}
	}
	if _, err := e.Write(append(file, 0xFF, markerEOI)); err != nil {
		return err
	}
	written := map[int]region{0: {0, e.size}}
	for _, piece := range pieces {
		if piece.ID != trailerID {
			continue
		}
		at := e.size
		if _, err := io.Copy(e, piece.Stream); err != nil {
			return err
		}
		if piece.Data != nil {
			written[int(binary.BigEndian.Uint16(piece.Data))] = region{at, e.size - at}
		}
	}
	if e.index == nil {
		return nil
	}
	if err := correctIndex(e.index, e.indexAt, written); err != nil {
		return err
	}
	if _, err := e.patchable.WriteAt(e.index, e.indexAt); err != nil {
		return err
	}
	return e.finish()
}
