package jpeg

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

const (
	// glanceBytes is how much of each end of a trailer tells what it is.
	glanceBytes = 64 << 10
	// maxPreviewBytes is several times what a camera's preview for a screen takes.
	maxPreviewBytes = 4 << 20
	// maxVendorTags is the size under which Samsung's trailer has only tags, such as the time.
	maxVendorTags = 4 << 10
	// startOfPreview is startOfPicture after its first byte, which Minolta and Sony overwrite.
	startOfPreview = "\xD8\xFF"
)

// trailer is what follows the picture. It stays in the file, or from a pipe in a temporary one.
type trailer struct {
	*io.SectionReader
	at   int64 // where it starts in the file
	meta *metadataReader
	env  *media.Env
}

// readTrailer gives every byte after the picture its place.
func (d *decoder) readTrailer(src *media.Source) error {
	t := &trailer{at: d.offset() - int64(len(d.trailerStart)), meta: &d.meta, env: d.env}
	if _, err := src.Peek(1); errors.Is(err, io.EOF) && d.meta.index == nil && isPadding(d.trailerStart) {
		return nil
	}
	if file := src.File(); file != nil {
		t.SectionReader = io.NewSectionReader(file, t.at, file.Size()-t.at)
	} else if err := t.spool(io.MultiReader(bytes.NewReader(d.trailerStart), src.Reader)); err != nil {
		return err
	}
	pieces, err := t.pieces()
	// Offsets that count from the end of the file need the padding between its parts.
	needsPadding := slices.ContainsFunc(pieces, func(p picture.Piece) bool {
		return p.Kind != picture.Index && p.Kind != picture.Derived && p.Kind != picture.Seal
	})
	for _, piece := range pieces {
		if d.trailerIsAltered {
			piece.Home = ""
		}
		if piece.Kind != picture.Index || needsPadding {
			d.meta.addPiece(piece)
		}
	}
	return err
}

func (t *trailer) spool(rest io.Reader) error {
	file, err := media.NewTempFile()
	if err != nil {
		return err
	}
	t.env.Defer(func() { _ = file.Close() })
	size, err := io.Copy(struct{ io.Writer }{file}, rest)
	if err != nil {
		return fmt.Errorf("copying the pipe to a temporary file: %w", err)
	}
	t.SectionReader = io.NewSectionReader(file, 0, size)
	return nil
}

// listed is a picture in the index.
type listed struct {
	region
	number int
	entry  []byte
}

// pieces cuts the trailer into the pictures that the index lists, and what lies around them.
func (t *trailer) pieces() (pieces []picture.Piece, err error) {
	var at int64
	addUnlisted := func(end int64) {
		if end > at && err == nil {
			var piece picture.Piece
			piece, err = t.unlisted(region{at, end - at})
			pieces = append(pieces, piece)
		}
	}
	for _, p := range t.listedPictures() {
		if p.at < at {
			continue
		}
		addUnlisted(p.at)
		pieces, at = append(pieces, t.listedPiece(p)), p.at+p.size
	}
	addUnlisted(t.Size())
	return pieces, err
}

func (t *trailer) listedPiece(p listed) picture.Piece {
	piece := t.piece(picture.OtherPicture, "the file's other pictures, such as a depth map", p.region)
	piece.Data = binary.BigEndian.AppendUint16(nil, uint16(p.number))
	switch index := t.meta.index; {
	case index.isPreview(p.entry):
		piece.Kind = picture.Derived
	case index.hasClass(p.entry, gainMapClass) || index.mayBeGainMap(p.entry) && t.saysGainMap(p.region):
		piece.Kind, piece.Name = picture.GainMap, "the HDR gain map"
	}
	return piece
}

// gainMapMarks are in the metadata of a gain map: ISO's, Adobe's and Google's, and Apple's two.
var gainMapMarks = []string{isoGainMapPrefix, "ns.adobe.com/hdr-gain-map/", ":aux:hdrgainmap", "ns.apple.com/HDRGainMap/"}

// saysGainMap reports whether a picture is one. A picture that has one says much the same, but lists
// other pictures. An MPF segment alone tells nothing, since the standard gives every picture one.
func (t *trailer) saysGainMap(r region) bool {
	head, err := t.read(region{r.at, min(r.size, glanceBytes)})
	if _, block, found := bytes.Cut(head, []byte(indexPrefix)); found && len(parseIndex(block, 0).entries) > 1 {
		return false
	}
	return err == nil && slices.ContainsFunc(gainMapMarks, func(mark string) bool { return bytes.Contains(head, []byte(mark)) })
}

// listedPictures are those that are there, in the file's order.
func (t *trailer) listedPictures() (pictures []listed) {
	index := t.meta.index
	if index == nil || len(index.entries) < 2 {
		return nil
	}
	// An editor that knows no index changes the first picture's size, and leaves the offsets.
	shift := int64(0)
	if second := index.region(index.entries[1]); !t.startsPicture(second.at-t.at) && t.startsPicture(0) {
		shift = t.at - second.at
	}
	for i, entry := range index.entries[1:] {
		where := index.region(entry)
		where.at += shift - t.at
		if t.startsPicture(where.at) && where.size > 0 {
			pictures = append(pictures, listed{where, i + 1, entry})
		}
	}
	slices.SortStableFunc(pictures, func(a, b listed) int { return cmp.Compare(a.at, b.at) })
	overruns := func(p listed) bool { return p.size > t.Size()-p.at }
	// Only the size may be wrong, and a viewer finds no picture that has left the index.
	if last := len(pictures) - 1; last >= 0 && overruns(pictures[last]) {
		t.env.Warn("the last of its other pictures is shorter than its index says")
		pictures[last].size = t.Size() - pictures[last].at
	}
	return slices.DeleteFunc(pictures, overruns)
}

func (t *trailer) startsPicture(at int64) bool {
	head, err := t.read(region{at, int64(len(startOfPicture))})
	return err == nil && string(head) == startOfPicture
}

func (t *trailer) read(r region) ([]byte, error) {
	data := make([]byte, r.size)
	_, err := t.ReadAt(data, r.at)
	return data, media.CutShort("JPEG", err)
}

func (t *trailer) piece(kind picture.Kind, name string, r region) picture.Piece {
	return picture.Piece{Kind: kind, Name: name, Home: formatName, ID: trailerID, Stream: io.NewSectionReader(t, r.at, r.size)}
}

// promisesVideo finds Google's flags where they are set, and the video's item in its list of parts.
var promisesVideo = regexp.MustCompile(`:(MotionPhoto|MicroVideo)(>|\s*=\s*["'])\s*1|["'>]MotionPhoto["'<]`)

// unlisted says what some bytes are by how they start and end.
func (t *trailer) unlisted(r region) (picture.Piece, error) {
	glance := min(r.size, glanceBytes)
	head, headErr := t.read(region{r.at, glance})
	tail, tailErr := t.read(region{r.at + r.size - glance, glance})
	if err := cmp.Or(headErr, tailErr); err != nil {
		return picture.Piece{}, err
	}
	says := func(data []byte, text string) bool { return bytes.Contains(data, []byte(text)) }
	const afcpFooter = 12
	isSamsungsTags := bytes.HasSuffix(tail, []byte("SEFT")) && r.size < maxVendorTags
	switch xmp := t.meta.meta.XMP; {
	case isPadding(head) && t.isPadding(r):
		return t.piece(picture.Index, "padding", r), nil
	case says(head, "ftyp") || says(tail, "MotionPhoto_Data") || !isSamsungsTags && promisesVideo.Match(xmp):
		return t.piece(picture.Video, "a motion photo's video", r), nil
	case bytes.HasPrefix(tail[max(0, len(tail)-afcpFooter):], []byte("AXS")): // whose offsets count from the file's start
		return picture.Piece{Name: "the AFCP data after the end of the picture"}, nil
	case isSamsungsTags:
		return t.piece(picture.Private, "Samsung's tags after the end of the picture", r), nil
	case says(head, startOfPreview) && t.isMakersPreview(r):
		return t.piece(picture.Seal, "a preview that the maker note points to", r), nil
	case bytes.HasPrefix(head, []byte(startOfPicture)):
		return t.piece(picture.OtherPicture, "a picture after the end of the first", r), nil
	}
	return t.piece(picture.Unexplained, "data after the end of the picture", r), nil
}

func (t *trailer) isPadding(r region) bool {
	src := bufio.NewReaderSize(io.NewSectionReader(t, r.at, r.size), int(min(r.size, glanceBytes)))
	for {
		data, err := src.Peek(src.Size())
		if !isPadding(data) || err != nil {
			return isPadding(data) && errors.Is(err, io.EOF)
		}
		_, _ = src.Discard(len(data)) // they are buffered
	}
}

// isMakersPreview reports the way of cameras before MPF: one small picture with no metadata
// of its own, after a short header, and nothing else.
func (t *trailer) isMakersPreview(r region) bool {
	const longestHeader = 64
	meta := &t.meta.meta
	if r.size > min(maxPreviewBytes, t.at) || t.meta.index != nil || !exif.Parse(meta.EXIF).HasMakerNote() {
		return false
	}
	data, err := t.read(r)
	start := bytes.Index(data, []byte(startOfPreview)) - 1
	if err != nil || start < 0 || start > longestHeader && !isPadding(data[:start-longestHeader]) {
		return false
	}
	size := exif.JPEGSize(data[start:])
	return size > 0 && isPadding(data[start+size:]) && !bytes.Contains(data, []byte(xmpPrefix))
}
