package png

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
)

// A raw profile is ImageMagick's way to put other formats' metadata into text: a line
// with a name, one with a length, and hexadecimal digits. GIMP and ExifTool use it too.
const (
	rawProfileKeyword = "Raw profile type "
	rawLineBytes      = 36
	xmpPrefix         = "http://ns.adobe.com/xap/1.0/\x00"
	iptcRecordMark    = 0x1C
)

// addRawProfile adds the whole chunk for a kind that Metadata has no field for.
func (a *account) addRawProfile(kind string, text []byte, whole picture.Piece) error {
	whole.Name = "a raw profile"
	kind = strings.ToLower(kind)
	if !slices.Contains([]string{"exif", "app1", "xmp", "icc", "icm", "iptc", "8bim"}, kind) {
		a.add(whole)
		return nil
	}
	data, err := decodeRawProfile(text)
	if err != nil || len(data) == 0 {
		return err
	}
	block, isEXIF := bytes.CutPrefix(data, []byte(exifPrefix))
	packet, isXMP := bytes.CutPrefix(data, []byte(xmpPrefix))
	switch {
	case isXMP || kind == "xmp":
		a.add(picture.SetOnce(&a.older.XMP, packet, "XMP packet")...)
	case isEXIF || kind == "exif":
		a.add(picture.SetOnce(&a.older.EXIF, block, "EXIF block")...)
	case kind == "icc" || kind == "icm":
		a.add(picture.SetOnce(&a.older.ICC, data, "colour profile")...)
	case kind == "app1":
		a.add(whole)
	case data[0] == iptcRecordMark:
		a.add(picture.SetOnce(&a.meta.IPTC, data, "IPTC block")...)
	default:
		return a.addResources(data)
	}
	return nil
}

func (a *account) addResources(resources []byte) error {
	iptc, pieces := photoshop.Read(resources, formatName)
	for range pieces {
		if err := a.tally.Add(0); err != nil {
			return err
		}
	}
	a.add(pieces...)
	a.add(picture.SetOnce(&a.meta.IPTC, iptc, "IPTC block")...)
	return nil
}

func decodeRawProfile(text []byte) ([]byte, error) {
	lines := bytes.SplitN(bytes.TrimPrefix(text, []byte("\n")), []byte("\n"), 3)
	if len(lines) < 3 {
		return nil, errMalformed
	}
	size, err := strconv.Atoi(string(bytes.TrimSpace(lines[1])))
	if err != nil {
		return nil, errMalformed
	}
	digits := slices.DeleteFunc(slices.Clone(lines[2]), func(b byte) bool { return b <= ' ' })
	data, err := hex.AppendDecode(nil, digits)
	if err != nil || len(data) < size {
		return nil, errMalformed
	}
	return data, nil
}

func rawProfileChunk(kind string, data []byte) chunk {
	text := fmt.Appendf(nil, "\n%s\n%8d\n", kind, len(data))
	for line := range slices.Chunk(data, rawLineBytes) {
		text = append(hex.AppendEncode(text, line), '\n')
	}
	return compressedChunk("zTXt", []byte(rawProfileKeyword+kind), text)
}
