package jxl

import (
	"bytes"
	"cmp"
	"io"

	"github.com/andybalholm/brotli"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// file is a codestream whose frames are all there, and what the boxes around it hold.
type file struct {
	tally      *picture.Tally
	found      *still.Picture
	level      []byte // the body of "jxll", or nil
	codestream []byte
	header     *header
	profile    []byte
	frames     frames
}

func parse(env *media.Env, contents *io.SectionReader, options picture.ReadOptions) (*file, error) {
	f := &file{tally: picture.NewTally(env), found: new(still.Picture)}
	first, err := bmff.At(contents, 0)
	parts := []*io.SectionReader{picture.Rest(contents, 0)}
	if first.Kind == "JXL " {
		parts, err = f.walk(env, contents)
	}
	if err == nil {
		err = f.join(env, parts)
	}
	if err != nil {
		return nil, err
	}
	r := &bitReader{data: f.codestream}
	r.skip(8 * len(codestreamMark))
	r.require(bytes.HasPrefix(f.codestream, []byte(codestreamMark)))
	f.header = readHeader(r)
	if err := cmp.Or(r.err("header"), options.CheckSize(f.header.size.X, f.header.size.Y)); err != nil {
		return nil, err
	}
	if f.header.colour.hasProfile {
		if f.profile, err = readProfile(r, f.tally); err != nil {
			return nil, err
		}
		f.header.profileField.end = r.at
	}
	f.frames, err = readFrames(r, f.header, options)
	return f, err
}

func (f *file) join(env *media.Env, parts []*io.SectionReader) error {
	var size int64
	var readers []io.Reader
	for _, part := range parts {
		size, readers = size+part.Size(), append(readers, part)
	}
	if err := env.Reserve(size); err != nil {
		return err
	}
	f.codestream = make([]byte, size)
	_, err := io.ReadFull(io.MultiReader(readers...), f.codestream)
	return media.CutShort(formatName, err)
}

// walk returns the parts of the codestream.
func (f *file) walk(env *media.Env, contents *io.SectionReader) (parts []*io.SectionReader, _ error) {
	const partNumberSize = 4
	for at := int64(0); at < contents.Size(); {
		box, err := bmff.At(contents, at)
		if err := cmp.Or(err, f.tally.Add(0)); err != nil {
			return nil, err
		}
		switch body := box.Body(contents); {
		case box.Kind == "jxlc":
			parts = append(parts, body)
		case box.Kind == "jxlp":
			parts = append(parts, picture.Rest(body, partNumberSize))
		case box.IsCut && metadataNames[box.Kind] != "":
			f.found.AddDamaged(metadataNames[box.Kind])
		case box.IsCut, !box.HasName(), box.Kind == "JXL " && at > 0:
			return parts, f.found.AddTrailing(contents, at)
		default:
			if err := f.takeBox(box.Kind, body); err != nil {
				return nil, err
			}
		}
		if at = box.End; box.IsCut {
			env.Warn("the file is cut short, though the picture is whole")
		}
	}
	return parts, nil
}

// metadataNames are those of the boxes that are read.
var metadataNames = map[string]string{
	"Exif": "the EXIF data", "xml ": "the XMP data", "brob": "compressed metadata", "jbrd": "the record of its JPEG source", "jxll": "the level",
}

func (f *file) takeBox(kind string, body *io.SectionReader) (err error) {
	var data []byte
	if metadataNames[kind] != "" {
		if data, err = still.Load(f.tally, body, body.Size()); err != nil {
			return err
		}
	}
	if kind == "brob" && len(data) >= 4 {
		kind = string(data[:4])
		if metadataNames[kind] != "" {
			if data, err = still.Unpack(f.tally, brotli.NewReader(bytes.NewReader(data[4:]))); data == nil {
				f.found.AddDamaged(metadataNames[kind])
				return err
			}
		}
	}
	switch kind {
	case "JXL ", "ftyp", "jxli", "free", "skip":
	case "jxll":
		f.level = data
	case "Exif":
		f.found.AddEXIF(data)
	case "xml ":
		f.found.AddXMP(data)
	case "jumb":
		f.found.Add(still.Credentials)
	case "jhgm":
		f.found.Add(still.GainMap)
	case "jbrd":
		f.found.Add(jpegRecord(data))
	default:
		f.found.AddUnknown(kind, "box")
	}
	return nil
}

// jpegRecord judges what would rebuild the JPEG that the file was made from. That is stale,
// unless it has segments which no box holds (ISO/IEC 18181-2, section 9.11).
func jpegRecord(data []byte) picture.Piece {
	const firstMarker, end, jfif, adobe, lastApplication, comment, unknownSegment = 0xC0, 0xD9, 0xE0, 0xEE, 0xEF, 0xFE, 0
	r := &bitReader{data: data, at: 1}
	var applications []int
	hasContent := false
	for marker := 0; marker != end && !r.isShort() && len(applications) < picture.MaxPieces; {
		marker = firstMarker + r.read(6)
		if hasContent = hasContent || marker == comment; marker >= jfif && marker <= lastApplication {
			applications = append(applications, marker)
		}
	}
	for _, marker := range applications {
		kind := r.number(coding{{0, 0}, {1, 0}, {2, 1}, {4, 2}})
		hasContent = hasContent || kind == unknownSegment && marker != jfif && marker != adobe
		r.skip(16) // its length
	}
	if hasContent {
		return picture.Piece{Kind: picture.Private, Name: "the comments or other segments of the JPEG that it was made from"}
	}
	return picture.Piece{Kind: picture.Derived, Name: metadataNames["jbrd"]}
}
