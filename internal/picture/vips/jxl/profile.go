package jxl

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	profileHeaderSize = 128
	// maxProfile is several times a printer's largest.
	maxProfile = 16 << 20
)

// readProfile decodes the ICC profile (annex E.4). It is nil if its commands make no sense.
func readProfile(r *bitReader, tally *picture.Tally) ([]byte, error) {
	const contexts = 41
	size := r.long()
	if size > maxProfile {
		return nil, media.OverLimit("16 MiB for the colour profile of a JPEG XL")
	}
	if err := tally.Add(2 * int64(size)); err != nil { // also for the decoder's history
		return nil, err
	}
	d := newDecoder(r, contexts)
	var coded []byte
	for uint64(len(coded)) < size && !r.failed() {
		coded = append(coded, byte(d.next(contextAfter(coded))))
	}
	d.finish()
	if err := r.err("colour profile"); err != nil {
		return nil, err
	}
	p := &profiler{data: bmff.Fields{Rest: coded}}
	p.size = takeSize(&p.data)
	if err := tally.Grow(int64(p.size)); err != nil {
		return nil, err
	}
	return p.build(), nil
}

func contextAfter(coded []byte) int {
	if len(coded) <= profileHeaderSize {
		return 0
	}
	last, before := classOf(coded[len(coded)-1]), classOf(coded[len(coded)-2])
	return 1 + last + 8*[]int{0, 1, 2, 2, 2, 3, 3, 4}[before]
}

func classOf(b byte) int {
	switch {
	case 'a' <= b && b <= 'z', 'A' <= b && b <= 'Z':
		return 0
	case '0' <= b && b <= '9', b == '.', b == ',':
		return 1
	case b <= 1:
		return 2 + int(b)
	case b < 16:
		return 4
	case b == 255:
		return 6
	case b > 240:
		return 5
	}
	return 7
}

// profiler makes a profile of commands, and the data that they take.
type profiler struct {
	commands, data bmff.Fields
	size           int
	profile        []byte
}

// takeSize reads a number of any length, which is at most maxProfile.
func takeSize(f *bmff.Fields) int {
	value, n := binary.Uvarint(f.Rest)
	if n <= 0 || value > maxProfile {
		*f = bmff.Fields{IsShort: true}
		return 0
	}
	f.Rest = f.Rest[n:]
	return int(value)
}

func (p *profiler) build() []byte {
	p.commands.Rest = p.data.Bytes(takeSize(&p.data))
	p.addHeader()
	if p.goesOn() {
		p.addTable()
	}
	for p.goesOn() {
		if !p.obey(int(p.commands.Number(1))) {
			return nil
		}
	}
	if p.commands.IsShort || p.data.IsShort || len(p.profile) != p.size {
		return nil
	}
	return p.profile
}

func (p *profiler) goesOn() bool { return len(p.commands.Rest) > 0 && len(p.profile) <= p.size }

func (p *profiler) addNumber(n int) { p.profile = binary.BigEndian.AppendUint32(p.profile, uint32(n)) }

// addHeader adds differences to what a header is likely to be.
func (p *profiler) addHeader() {
	const engineAt, versionAt, platformAt, creatorAt = 4, 8, 40, 80
	likely := make([]byte, profileHeaderSize)
	binary.BigEndian.PutUint32(likely, uint32(p.size))
	copy(likely[versionAt:], "\x04\x00\x00\x00mntrRGB XYZ ")
	copy(likely[36:], "acsp")
	copy(likely[68:], "\x00\x00\xF6\xD6\x00\x01\x00\x00\x00\x00\xD3\x2D") // D50
	for i, difference := range p.data.Bytes(min(p.size, profileHeaderSize)) {
		if i == versionAt {
			copy(likely[creatorAt:], p.profile[engineAt:])
		}
		if i > platformAt && i <= platformAt+2 {
			copy(likely[platformAt:], map[string]string{"A": "APPL", "M": "MSFT", "SG": "SGI ", "SU": "SUNW"}[string(p.profile[platformAt:])])
		}
		p.profile = append(p.profile, likely[i]+difference)
	}
}

// tagNames are by their codes, from 2. The first two stand for green and blue as well.
var tagNames = []string{
	"rTRC", "rXYZ", "cprt", "wtpt", "bkpt", "rXYZ", "gXYZ", "bXYZ", "kXYZ", "rTRC", "gTRC", "bTRC", "kTRC", "chad", "desc", "chrm", "dmnd", "dmdd", "lumi",
}

func (p *profiler) addTable() {
	const end, spelled, threeCurves, threeColours, statesStart, statesSize, entrySize, colourSize = 0, 1, 2, 3, 64, 128, 12, 20
	count := takeSize(&p.commands) - 1
	if count < 0 {
		return
	}
	p.addNumber(count)
	for start, size := profileHeaderSize+entrySize*count, 0; p.goesOn(); {
		command := int(p.commands.Number(1))
		code, name := command%statesStart, ""
		switch {
		case code == end, code-threeCurves >= len(tagNames):
			return
		case code == spelled:
			name = string(p.data.Bytes(4))
		default:
			name = tagNames[code-threeCurves]
		}
		if start += size; command&statesStart != 0 {
			start = takeSize(&p.commands)
		}
		if command&statesSize != 0 {
			size = takeSize(&p.commands)
		} else if slices.Contains([]string{"rXYZ", "gXYZ", "bXYZ", "kXYZ", "wtpt", "bkpt", "lumi"}, name) {
			size = colourSize
		}
		p.addEntry(name, start, size)
		switch code {
		case threeCurves:
			p.addEntry("gTRC", start, size)
			p.addEntry("bTRC", start, size)
		case threeColours:
			p.addEntry("gXYZ", start+size, size)
			p.addEntry("bXYZ", start+2*size, size)
		}
	}
}

func (p *profiler) addEntry(name string, start, size int) {
	p.profile = append(p.profile, name...)
	p.addNumber(start)
	p.addNumber(size)
}

var typeNames = []string{"XYZ ", "desc", "text", "mluc", "para", "curv", "sf32", "gbd "}

func (p *profiler) obey(command int) (ok bool) {
	const plain, pairs, fours, predicted, colour, firstType = 1, 2, 3, 4, 10, 16
	const reserved = "\x00\x00\x00\x00"
	switch {
	case command == plain, command == pairs, command == fours:
		p.profile = append(p.profile, p.takeNumbers(1<<(command-plain))...)
	case command == predicted:
		return p.addPredicted()
	case command == colour:
		p.profile = append(append(p.profile, "XYZ "+reserved...), p.data.Bytes(12)...)
	case command >= firstType && command-firstType < len(typeNames):
		p.profile = append(p.profile, typeNames[command-firstType]+reserved...)
	default:
		return false
	}
	return true
}

// takeNumbers reads numbers of so many bytes, which are stored with all their first bytes first.
func (p *profiler) takeNumbers(width int) []byte {
	stored := p.data.Bytes(takeSize(&p.commands))
	count := (len(stored) + width - 1) / width
	var numbers bytes.Buffer
	for first := range count {
		for at := first; at < len(stored); at += count {
			numbers.WriteByte(stored[at])
		}
	}
	return numbers.Bytes()
}

// addPredicted adds differences, byte by byte, to what the last one, two or three numbers lead to.
func (p *profiler) addPredicted() (ok bool) {
	const statesStride = 16
	flags := int(p.commands.Number(1))
	width, weights := flags&3+1, [4][]int64{{1}, {2, -1}, {3, -3, 1}}[flags>>2&3]
	stride := width
	if flags&statesStride != 0 {
		stride = takeSize(&p.commands)
	}
	if weights == nil || stride < width || 4*stride >= len(p.profile) {
		return false
	}
	for differences := range slices.Chunk(p.takeNumbers(width), width) {
		var likely int64
		for i, weight := range weights {
			likely += weight * bmff.Number(p.profile, len(p.profile)-(i+1)*stride, width)
		}
		for i, difference := range differences {
			p.profile = append(p.profile, byte(likely>>(8*(width-1-i)))+difference)
		}
	}
	return true
}
