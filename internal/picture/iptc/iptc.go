// Package iptc reads IPTC's records (IIM 4.2), and knows their places in XMP (IPTC Photo
// Metadata Standard). It decides nothing.
package iptc

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// A dataset is a mark, a record's number, its own number, a size and a value (section 1.5).
const (
	mark       = 0x1C
	headerSize = 5
	// longSize in the size says that its other bits count the bytes of the real one.
	longSize = 0x8000

	envelopeRecord    = 1
	applicationRecord = 2
)

// Datasets of the application record.
const (
	setVersion       = 0
	setDateCreated   = 55
	setTimeCreated   = 60
	setDateDigitized = 62
	setTimeDigitized = 63
	setFirstPreview  = 200
	setLastPreview   = 202
)

var core = xmp.Namespace{Prefix: "Iptc4xmpCore", URI: "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/"}

var places = map[byte]xmp.Target{
	5:   {Space: xmp.DublinCore, Name: "title", Form: xmp.Alternatives},
	10:  {Space: xmp.Photoshop, Name: "Urgency"},
	15:  {Space: xmp.Photoshop, Name: "Category"},
	20:  {Space: xmp.Photoshop, Name: "SupplementalCategories", Form: xmp.Unordered},
	25:  {Space: xmp.DublinCore, Name: "subject", Form: xmp.Unordered},
	40:  {Space: xmp.Photoshop, Name: "Instructions"},
	80:  {Space: xmp.DublinCore, Name: "creator", Form: xmp.Ordered},
	85:  {Space: xmp.Photoshop, Name: "AuthorsPosition"},
	90:  {Space: xmp.Photoshop, Name: "City"},
	92:  {Space: core, Name: "Location"},
	95:  {Space: xmp.Photoshop, Name: "State"},
	100: {Space: core, Name: "CountryCode"},
	101: {Space: xmp.Photoshop, Name: "Country"},
	103: {Space: xmp.Photoshop, Name: "TransmissionReference"},
	105: {Space: xmp.Photoshop, Name: "Headline"},
	110: {Space: xmp.Photoshop, Name: "Credit"},
	115: {Space: xmp.Photoshop, Name: "Source"},
	116: {Space: xmp.DublinCore, Name: "rights", Form: xmp.Alternatives},
	120: {Space: xmp.DublinCore, Name: "description", Form: xmp.Alternatives},
	122: {Space: xmp.Photoshop, Name: "CaptionWriter"},

	setDateCreated:   {Space: xmp.Photoshop, Name: "DateCreated"},
	setDateDigitized: {Space: xmp.Basic, Name: "CreateDate"},
}

type dataset struct {
	record, number byte
	whole, value   []byte
}

func (d dataset) isPreview() bool {
	return d.record == applicationRecord && d.number >= setFirstPreview && d.number <= setLastPreview
}

// isFormal reports one that says only how the others are stored.
func (d dataset) isFormal() bool {
	return d.record == envelopeRecord || d.number == setVersion || d.isPreview() || len(bytes.Trim(d.value, " \x00")) == 0
}

// each visits the datasets, and returns the bytes that follow them.
func each(records []byte, visit func(dataset)) (rest []byte) {
	for len(records) >= headerSize && records[0] == mark {
		start, size := headerSize, int(binary.BigEndian.Uint16(records[3:]))
		if size == longSize|4 && len(records) >= headerSize+4 {
			start, size = headerSize+4, int(binary.BigEndian.Uint32(records[headerSize:]))
		} else if size >= longSize {
			break
		}
		if size > len(records)-start {
			break
		}
		visit(dataset{records[1], records[2], records[:start+size], records[start : start+size]})
		records = records[start+size:]
	}
	return records
}

func isPadding(data []byte) bool { return len(bytes.Trim(data, "\x00")) == 0 }

// Unpadded is the records without the zeros that a TIFF field has after them.
func Unpadded(records []byte) []byte {
	if rest := each(records, func(dataset) {}); isPadding(rest) {
		return records[:len(records)-len(rest)]
	}
	return records
}

// HasContent reports whether the records say anything about the picture.
func HasContent(records []byte) (found bool) {
	rest := each(records, func(d dataset) { found = found || !d.isFormal() })
	return found || !isPadding(rest)
}

// WithoutPreview returns the records without their thumbnail, and as they are if they have none.
func WithoutPreview(records []byte) []byte {
	found := false
	if each(records, func(d dataset) { found = found || d.isPreview() }); !found {
		return records
	}
	var kept []byte
	rest := each(records, func(d dataset) {
		if !d.isPreview() {
			kept = append(kept, d.whole...)
		}
	})
	return append(kept, rest...)
}

// maxValues bounds the values of one dataset that go into XMP. Keywords run to hundreds.
const maxValues = 10_000

// AddTo puts the records in a packet, and reports whether it now says all that they do.
func AddTo(packet *xmp.Packet, records []byte) (isWhole bool) {
	values := map[byte][]string{}
	isWhole = true
	rest := each(records, func(d dataset) {
		switch {
		case d.isFormal():
		case d.record == applicationRecord && len(values[d.number]) < maxValues:
			values[d.number] = append(values[d.number], strings.TrimSpace(media.Text(d.value)))
		default:
			isWhole = false
		}
	})
	for date, time := range map[byte]byte{setDateCreated: setTimeCreated, setDateDigitized: setTimeDigitized} {
		if len(values[date]) != 1 || len(values[date][0]) != len("CCYYMMDD") {
			continue
		}
		day := isoDate(values[date][0])
		values[date] = []string{day + isoTime(values[time])}
		delete(values, time)
		if packet.Find(places[date].Space, places[date].Name) != nil { // with a time in any of several forms
			values[date] = []string{day}
		}
	}
	for _, number := range slices.Sorted(maps.Keys(values)) {
		if place, ok := places[number]; !ok || !packet.Add(place, values[number]...) {
			isWhole = false
		}
	}
	return isWhole && isPadding(rest)
}

func isoDate(date string) string { return date[:4] + "-" + date[4:6] + "-" + date[6:] }

func isoTime(values []string) string {
	if len(values) == 0 || len(values[0]) < len("HHMMSS") {
		return ""
	}
	time, zone := values[0], values[0][len("HHMMSS"):]
	if len(zone) == len("+HHMM") {
		zone = zone[:3] + ":" + zone[3:]
	}
	return "T" + time[:2] + ":" + time[2:4] + ":" + time[4:6] + zone
}
