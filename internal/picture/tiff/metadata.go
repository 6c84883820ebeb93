package tiff

import (
	"bytes"
	"encoding/binary"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// exifTags are those of a first directory that EXIF shares with TIFF: the description,
// make, model, software, date, artist, copyright, rating and Windows' five.
var exifTags = []uint16{tagDescription, 271, 272, 305, 306, 315, 33432, 18246, 18249, 40091, 40092, 40093, 40094, 40095, tagExifIFD, tagGPSIFD}

// describesStorage reports a tag that says how or where the source's pixels lay.
func describesStorage(tag uint16) bool {
	within := func(first, last uint16) bool { return tag >= first && tag <= last }
	return within(tagSubfileType, tagFillOrder) || within(tagStripOffsets, tagPlanar) || within(288, tagResolutionUnit) || tag == 301 || tag == tagPredictor ||
		within(tagColorMap, tagJPEGTables) || within(400, 532) || slices.Contains([]uint16{tagXMP, tagIPTC, tagICC, tagPhotoshopLayers, 32995, 32996, 32997, 32998}, tag)
}

// native is whether the source was compressed, and the tags that only TIFF can hold.
type native struct {
	uncompressed bool
	tags         directory
}

func (n *native) Stripped() picture.Native { return &native{uncompressed: n.uncompressed} }

func readMetadata(d directory) picture.Metadata {
	own := &native{d.number(tagCompression, compressionNone) == compressionNone, directory{}}
	shared := directory{}
	for tag, f := range d {
		if slices.Contains(exifTags, tag) {
			shared[tag] = f
		} else if !describesStorage(tag) && f.kind != typeIFD && f.kind < typeLong8 {
			own.tags[tag] = f
		}
	}
	meta := picture.Metadata{ICC: d[tagICC].data, XMP: d[tagXMP].data, IPTC: d[tagIPTC].data, Native: own}
	if orientation := d.number(tagOrientation, 0); orientation <= 8 {
		meta.Orientation = orientation
	}
	if len(shared) > 0 {
		var at int64
		meta.EXIF, at = shared.appendTo([]byte("II*\x00\x00\x00\x00\x00"), 0, 4)
		binary.LittleEndian.PutUint32(meta.EXIF[4:], uint32(at))
	}
	x := ratio(d[tagXResolution])
	y := ratio(d[tagYResolution])
	unit := d.number(tagResolutionUnit, 2)
	if x > 0 && y > 0 && unit >= 1 && unit <= 3 {
		meta.Resolution = picture.Resolution{X: x, Y: y, Unit: picture.Unit(unit - 1)}
	}
	return meta
}

func ratio(f field) float64 {
	if f.kind != typeRational || len(f.data) < 8 || binary.LittleEndian.Uint32(f.data[4:]) == 0 {
		return 0
	}
	return float64(binary.LittleEndian.Uint32(f.data)) / float64(binary.LittleEndian.Uint32(f.data[4:]))
}

func rational(value float64) field {
	scale := 1.0
	for math.Abs(value*scale-math.Round(value*scale)) > 1e-6 && value*scale < 1e8 && scale < 1e8 {
		scale *= 10
	}
	return field{kind: typeRational, data: numbers(typeLong, int64(math.Round(value*scale)), int64(scale)).data}
}

func metadataTags(env *media.Env, meta picture.Metadata) directory {
	d := directory{}
	if own, ok := meta.Native.(*native); ok {
		maps.Copy(d, own.tags)
	}
	if len(meta.EXIF) > 0 {
		var first directory
		p, at, err := newParser(io.NewSectionReader(bytes.NewReader(meta.EXIF), 0, int64(len(meta.EXIF))))
		if err == nil {
			first, _, err = p.directory(at, 0)
		}
		if err != nil && first == nil {
			env.Warn("the EXIF data is damaged, and is dropped but for the orientation")
		}
		for tag, f := range first {
			if !describesStorage(tag) && tag != tagDNGVersion || tag == tagXResolution || tag == tagYResolution || tag == tagResolutionUnit {
				d[tag] = f
			}
		}
	}
	var comments []string
	for _, text := range meta.Text {
		comments = append(comments, text.AsComment())
	}
	if _, taken := d[tagDescription]; !taken && comments != nil {
		d[tagDescription] = field{kind: typeASCII, data: []byte(strings.Join(comments, "\n") + "\x00")}
	}
	iptc := slices.Concat(meta.IPTC, make([]byte, -len(meta.IPTC)&3))
	for tag, f := range map[uint16]field{tagICC: {kind: typeUndefined, data: meta.ICC}, tagXMP: {kind: typeByte, data: meta.XMP}, tagIPTC: {kind: typeLong, data: iptc}} {
		if len(f.data) > 0 {
			d[tag] = f
		}
	}
	if meta.Orientation > 0 {
		d[tagOrientation] = numbers(typeShort, meta.Orientation)
	}
	if r := meta.Resolution; r.X > 0 {
		d[tagXResolution] = rational(r.X)
		d[tagYResolution] = rational(r.Y)
		d[tagResolutionUnit] = numbers(typeShort, int(r.Unit)+1)
	}
	return d
}
