// Package icc knows what colour profiles (ICC.1:2010, version 4.3) mean, and fills the tables that
// convert pixels between them. It also makes small ones: of a colour space that a file states in
// numbers, and of another profile for a picture that changes between grey and colour. It knows no format.
package icc

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf16"
)

// The header is section 7.2, and the table of tags that follows it 7.3.
const (
	versionAt    = 8
	classAt      = 12
	spaceAt      = 16
	connectionAt = 20
	dateAt       = 24
	signatureAt  = 36
	illuminantAt = 68
	headerSize   = 128
	tagEntrySize = 12
)

// Space is the samples that a profile is for.
type Space string

// The spaces that pictures here have.
const (
	Gray Space = "GRAY"
	RGB  Space = "RGB "
	CMYK Space = "CMYK"
)

// The spaces in which profiles connect.
const (
	xyz Space = "XYZ "
	lab Space = "Lab "
)

// channels is 0 for a space that no picture here has.
func (s Space) channels() int { return map[Space]int{Gray: 1, RGB: 3, CMYK: 4}[s] }

func connectionOf(profile []byte) Space { return Space(profile[connectionAt:][:4]) }

// SpaceOf is "" for bytes that are no profile.
func SpaceOf(profile []byte) Space {
	if len(profile) < headerSize {
		return ""
	}
	if space := Space(profile[spaceAt:][:4]); space == Gray || space == RGB || string(profile[signatureAt:][:4]) == "acsp" {
		return space
	}
	return ""
}

// IsCutShort reports whether a profile has fewer bytes than its header says.
func IsCutShort(profile []byte) bool {
	return len(profile) < headerSize || int64(binary.BigEndian.Uint32(profile)) > int64(len(profile))
}

// ForSpace returns a profile under which greys look as they do under the given one, or nil
// if that has no curve for them.
func ForSpace(profile []byte, space Space) []byte {
	curve := map[Space][]byte{Gray: findTag(profile, "kTRC"), RGB: findTag(profile, "gTRC")}[SpaceOf(profile)]
	if curve == nil || connectionOf(profile) != xyz {
		return nil
	}
	return build(space, "Tone curve of the source's profile", curve, srgbPrimaries)
}

// findTag is nil for a tag that is missing, empty or cut short.
func findTag(profile []byte, name string) []byte {
	entry := findEntry(profile, name)
	if entry == nil {
		return nil
	}
	at, size := int64(binary.BigEndian.Uint32(entry[4:])), int64(binary.BigEndian.Uint32(entry[8:]))
	if size == 0 || at+size > int64(len(profile)) {
		return nil
	}
	return profile[at : at+size]
}

func listsTag(profile []byte, name string) bool { return findEntry(profile, name) != nil }

func findEntry(profile []byte, name string) []byte {
	if len(profile) < headerSize+4 {
		return nil
	}
	table := profile[headerSize+4:]
	for count := binary.BigEndian.Uint32(profile[headerSize:]); count > 0 && len(table) >= tagEntrySize; count-- {
		if string(table[:4]) == name {
			return table[:tagEntrySize]
		}
		table = table[tagEntrySize:]
	}
	return nil
}

type tag struct {
	name string
	data []byte
}

// build makes a display profile with one curve for every channel, or nil of impossible primaries.
func build(space Space, name string, curve []byte, primaries chromaticities) []byte {
	colorants, adaptation, ok := primaries.toD50()
	if !ok {
		return nil
	}
	tags := []tag{{"desc", text(name)}, {"cprt", text("No copyright")}, {"wtpt", numbers("XYZ ", d50[:]...)}}
	if space == Gray {
		return assemble(space, append(tags, tag{"kTRC", curve}))
	}
	tags = append(tags, tag{"chad", numbers("sf32", slices.Concat(adaptation[0][:], adaptation[1][:], adaptation[2][:])...)})
	for i, channel := range []string{"r", "g", "b"} {
		tags = append(tags, tag{channel + "XYZ", numbers("XYZ ", colorants[0][i], colorants[1][i], colorants[2][i])}, tag{channel + "TRC", curve})
	}
	return assemble(space, tags)
}

func assemble(space Space, tags []tag) []byte {
	profile := make([]byte, headerSize)
	copy(profile[versionAt:], "\x04\x30")
	copy(profile[classAt:], "mntr"+string(space)+"XYZ ")
	copy(profile[dateAt:], "\x07\xD0\x00\x01\x00\x01") // 2000-01-01, so that outputs do not depend on the day
	copy(profile[signatureAt:], "acsp")
	copy(profile[illuminantAt:], appendFixed(nil, d50[:]...))
	profile = binary.BigEndian.AppendUint32(profile, uint32(len(tags)))
	dataAt := len(profile) + tagEntrySize*len(tags)
	var data []byte
	for _, t := range tags {
		profile = binary.BigEndian.AppendUint32(append(profile, t.name...), uint32(dataAt+len(data)))
		profile = binary.BigEndian.AppendUint32(profile, uint32(len(t.data)))
		data = append(data, t.data...)
		for len(data)%4 != 0 {
			data = append(data, 0)
		}
	}
	binary.BigEndian.PutUint32(profile, uint32(dataAt+len(data)))
	return append(profile, data...)
}

// typed starts a tag's data.
func typed(signature string) []byte { return append([]byte(signature), 0, 0, 0, 0) }

// appendFixed adds numbers with 16 bits of fraction, which lie within ±32,767.
func appendFixed(data []byte, values ...float64) []byte {
	for _, value := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(int32(math.Round(value*(1<<16)))))
	}
	return data
}

func numbers(signature string, values ...float64) []byte {
	return appendFixed(typed(signature), values...)
}

// text is a multiLocalizedUnicodeType (section 10.13) with one record.
func text(value string) []byte {
	const recordSize, valueAt = 12, 28
	units := utf16.Encode([]rune(value))
	data := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(typed("mluc"), 1), recordSize)
	data = binary.BigEndian.AppendUint32(append(data, "enUS"...), uint32(2*len(units)))
	data = binary.BigEndian.AppendUint32(data, valueAt)
	for _, unit := range units {
		data = binary.BigEndian.AppendUint16(data, unit)
	}
	return data
}

// power is the parametricCurveType (section 10.16) Y = X^exponent.
func power(exponent float64) []byte {
	return appendFixed(append(typed("para"), 0, 0, 0, 0), exponent)
}

// powerWithToe is Y = ((X+offset)/(1+offset))^exponent from the knee on, and X/slope below it.
func powerWithToe(exponent, offset, slope, knee float64) []byte {
	return appendFixed(append(typed("para"), 0, 3, 0, 0), exponent, 1/(1+offset), offset/(1+offset), 1/slope, knee)
}
