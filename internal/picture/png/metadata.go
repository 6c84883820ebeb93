package png

import (
	"bytes"
	"encoding/hex"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zlib"
	"golang.org/x/text/encoding/charmap"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

const xmpKeyword = "XML:com.adobe.xmp"

// colourChunks say how samples look. They come before PLTE, and outlive --strip.
var colourChunks = []string{"gAMA", "cHRM", "sRGB", "cICP", "mDCV", "cLLI", "mDCv", "cLLi"}

// native is the chunks that only PNG can hold, byte for byte.
type native struct {
	storage
	profileName []byte
	chunks      []chunk
	// late follow the pixels, and must stay there (section 14.3). From a pipe they are
	// whole only at the reader's end.
	late []chunk
}

func (n *native) Stripped() picture.Native {
	return &native{storage: n.storage, chunks: slices.DeleteFunc(slices.Clone(n.chunks), func(c chunk) bool { return !slices.Contains(colourChunks, c.name) })}
}

type metadataReader struct {
	env    *media.Env
	meta   picture.Metadata
	native *native
	size   int64
	// hasAll says that a file's late chunks were read ahead, in time for the first frame.
	isLate, hasAll bool
}

func (m *metadataReader) result() picture.Metadata {
	meta := m.meta
	meta.Native = m.native
	return meta
}

// readAhead collects what follows the pixels of a file. It leaves damage for the
// main reading to report.
func (m *metadataReader) readAhead(src *media.Source, chunks chunkReader) (err error) {
	m.hasAll = true
	file := src.File()
	for at := src.Offset() + int64(chunks.left) + 4; ; {
		var header [8]byte
		if _, err := file.ReadAt(header[:], at); err != nil || string(header[4:]) == "IEND" {
			return nil
		}
		size := int64(word(header[:]))
		if name := string(header[4:]); !isCritical(name) && name != "fdAT" && name != "fcTL" {
			if err := media.CheckMetadata(size); err != nil {
				return err
			}
			data, _ := media.ReadExactly(io.NewSectionReader(file, at+8, size), size)
			if err := m.add(chunk{name, data}); err != nil {
				return err
			}
		}
		at += size + 12
	}
}

func (m *metadataReader) add(c chunk) error {
	m.size += int64(len(c.data)) + 32
	keyword, rest, _ := bytes.Cut(c.data, []byte{0})
	keep := isSafeToCopy(c.name) || slices.Contains(colourChunks, c.name) || slices.Contains([]string{"bKGD", "tIME", "sCAL", "sTER", "sPLT"}, c.name)
	switch {
	case isCritical(c.name):
		return media.Unsupported("PNG", "the critical chunk "+c.name+" here")
	case m.isLate && !m.hasAll:
	case c.name == "iCCP" && len(rest) > 0:
		m.native.profileName, m.meta.ICC = keyword, m.inflate(c.name, rest[1:])
	case c.name == "eXIf":
		m.meta.EXIF, keep = bytes.TrimPrefix(c.data, []byte("Exif\x00\x00")), false
		m.meta.Orientation = exif.Orientation(m.meta.EXIF)
	case c.name == "pHYs" && len(c.data) == 9:
		keep = false
		m.meta.Resolution = (picture.Resolution{X: float64(word(c.data)), Y: float64(word(c.data[4:]))})
		if c.data[8] == 1 {
			m.meta.Resolution = picture.Resolution{X: m.meta.Resolution.X / 100, Y: m.meta.Resolution.Y / 100, Unit: picture.Centimetre}
		}
	case c.name == "tEXt" || c.name == "zTXt" || c.name == "iTXt":
		keep = m.addText(media.Text(keyword), m.text(c.name, rest))
	}
	if keep && m.isLate {
		m.native.late = append(m.native.late, c)
	} else if keep {
		m.native.chunks = append(m.native.chunks, c)
	}
	return media.CheckMetadata(m.size)
}

// addText reports whether the chunk itself is to be kept.
func (m *metadataReader) addText(keyword string, text []byte) bool {
	// Before PNG had eXIf, ImageMagick wrote a name, a length and hexadecimal digits.
	kind, isRaw := strings.CutPrefix(keyword, "Raw profile type ")
	var profile []byte
	if lines := bytes.SplitN(bytes.TrimSpace(text), []byte("\n"), 3); isRaw && len(lines) == 3 {
		profile, _ = hex.DecodeString(string(bytes.Join(bytes.Fields(lines[2]), nil)))
	}
	block, hasPrefix := bytes.CutPrefix(profile, []byte("Exif\x00\x00"))
	switch {
	case keyword == xmpKeyword:
		m.meta.XMP = text
	case kind == "xmp" && profile != nil && m.meta.XMP == nil:
		m.meta.XMP = profile
	case (hasPrefix || kind == "exif" && profile != nil) && m.meta.EXIF == nil:
		m.meta.EXIF, m.meta.Orientation = block, exif.Orientation(block)
	case isRaw:
		return !hasPrefix && kind != "exif"
	default:
		m.meta.Text = append(m.meta.Text, picture.Text{Key: keyword, Value: media.Text(text)})
		return true
	}
	return false
}

func (m *metadataReader) text(name string, data []byte) []byte {
	if name == "tEXt" || len(data) < 2 {
		return data
	}
	if name == "zTXt" {
		return m.inflate(name, data[1:])
	}
	fields := bytes.SplitN(data[2:], []byte{0}, 3) // language, translated keyword, text
	if data[0] == 1 {
		return m.inflate(name, fields[len(fields)-1])
	}
	return fields[len(fields)-1]
}

func (m *metadataReader) inflate(name string, data []byte) []byte {
	inflated, err := zlib.NewReader(bytes.NewReader(data))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(inflated, media.MaxMetadata+1-m.size))
	}
	m.size += int64(len(data))
	if err != nil {
		m.env.Warn("a damaged " + name + " chunk cannot be read")
		return nil
	}
	return data
}

// appendEarly adds the chunks that must come before PLTE.
func appendEarly(file []byte, meta picture.Metadata, own *native) []byte {
	for _, c := range own.chunks {
		if slices.Contains(colourChunks, c.name) && (c.name != "sRGB" || meta.ICC == nil) {
			file = appendChunk(file, c.name, c.data)
		}
	}
	if len(meta.ICC) > 0 {
		var packed bytes.Buffer
		deflater := zlib.NewWriter(&packed)
		_, _ = deflater.Write(meta.ICC) // a Buffer does not fail
		_ = deflater.Close()
		name := own.profileName
		if len(name) == 0 {
			name = []byte("ICC profile")
		}
		file = appendChunk(file, "iCCP", name, []byte{0, 0}, packed.Bytes())
	}
	return file
}

func appendOthers(file []byte, meta picture.Metadata, own *native, stored storage) []byte {
	if x, y := meta.Resolution.PerInch(); x > 0 {
		unit := byte(0)
		if meta.Resolution.Unit != picture.NoUnit {
			x, y, unit = x/0.0254, y/0.0254, 1
		}
		file = appendChunk(file, "pHYs", words(int(math.Round(x)), int(math.Round(y))), []byte{unit})
	}
	if len(meta.EXIF) > 0 {
		file = appendChunk(file, "eXIf", meta.EXIF)
	}
	if len(meta.XMP) > 0 {
		file = appendChunk(file, "iTXt", []byte(xmpKeyword), make([]byte, 5), meta.XMP)
	}
	for _, c := range own.chunks {
		if !slices.Contains(colourChunks, c.name) && (c.name != "bKGD" || own.storage == stored) {
			file = appendChunk(file, c.name, c.data)
		}
	}
	for i := 0; own.model == 0 && i < len(meta.Text); i++ { // another format's text
		keyword := []byte(meta.Text[i].Key)
		text := strings.ReplaceAll(meta.Text[i].Value, "\x00", "")
		if latin, err := charmap.ISO8859_1.NewEncoder().String(text); err == nil && latin == text {
			file = appendChunk(file, "tEXt", keyword, []byte{0}, []byte(text))
		} else {
			file = appendChunk(file, "iTXt", keyword, make([]byte, 5), []byte(text))
		}
	}
	return file
}
