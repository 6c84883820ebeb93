package ifd

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

const (
	// MaxEntries bounds the tags of one directory, as libtiff does. Real ones have under 200.
	MaxEntries = 4096
	// maxDepth reaches the interoperability directory, inside the Exif one.
	maxDepth = 2
	// Directories and values that overlap could be read without end. A parser reads
	// no more than its file workPasses times over, and spareWork bytes.
	workPasses = 4
	spareWork  = 256 << 20
	// readCost is what one read counts for beside its bytes, so that small ones are bounded too.
	readCost = 16
)

// ByteOrder is a file's.
type ByteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Parser reads directories. It passes over a bad entry, and keeps the others.
type Parser struct {
	Order ByteOrder
	First int64 // the offset of the first directory
	// Skipped gains the tag of each entry that could not be read.
	Skipped []uint16
	// Reach is the end of the last directory or value that has been found.
	Reach int64
	// Defers says that a tag's values are left for Load, unless they lie in its entry.
	Defers func(tag uint16) bool
	// Pool, if there is one, counts large values, and holds those that repeat once.
	Pool *Pool

	file     *io.SectionReader
	form     Form
	workLeft int64
	pooled   map[place][]byte
}

type place struct {
	at, size int64
	wordSize int
}

func damaged(cause string) error { return media.Damaged("TIFF", cause) }

// NewParser reads the header of a file that starts with its byte-order mark.
func NewParser(file *io.SectionReader) (*Parser, error) {
	p := &Parser{Order: binary.LittleEndian, file: file, form: Classic, workLeft: workPasses*file.Size() + spareWork}
	head, err := p.read(0, int64(len(Classic.Magic)))
	if err != nil {
		return nil, err
	}
	if mark := string(head[:2]); mark == "MM" {
		p.Order = binary.BigEndian
	} else if mark != "II" {
		return nil, damaged("it has no byte-order mark")
	}
	if p.Order.Uint16(head[2:]) == '+' {
		p.form = Big
	}
	head, err = p.read(int64(len(p.form.Magic)), int64(p.form.OffsetType.Size()))
	p.First = p.integer(head)
	return p, err
}

// ParseBlock is NewParser for a block in memory, which is never BigTIFF.
func ParseBlock(block []byte) (*Parser, error) {
	p, err := NewParser(io.NewSectionReader(bytes.NewReader(block), 0, int64(len(block))))
	if err != nil {
		return nil, err
	}
	if p.form != Classic {
		return nil, damaged("a block is BigTIFF")
	}
	p.workLeft = workPasses*int64(len(block)) + 1<<10
	return p, nil
}

// Spend counts bytes of work on what was parsed against the parser's own bound.
func (p *Parser) Spend(bytes int64) error {
	p.workLeft -= bytes
	if p.workLeft < 0 {
		return media.OverLimit(fmt.Sprintf("%d MiB of TIFF tags that overlap or repeat", spareWork>>20))
	}
	return nil
}

func (p *Parser) holds(at, size int64) bool { return at <= p.file.Size() && size <= p.file.Size()-at }

func (p *Parser) read(at, size int64) ([]byte, error) {
	if !p.holds(at, size) {
		return nil, media.CutShort("TIFF", io.EOF)
	}
	if err := p.Spend(size + readCost); err != nil {
		return nil, err
	}
	p.Reach = max(p.Reach, at+size)
	data := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(p.file, at, size), data)
	return data, media.CutShort("TIFF", err)
}

func (p *Parser) integer(data []byte) int64 {
	var value [8]byte
	copy(value[:], data)
	if p.Order == binary.BigEndian {
		slices.Reverse(value[:len(data)])
	}
	return int64(binary.LittleEndian.Uint64(value[:]) & math.MaxInt64)
}

// Directory reads one, and the offset of the next. If it is cut short, the entries
// that are there come with the error.
func (p *Parser) Directory(at int64) (d Directory, next int64, err error) {
	d, end, err := p.entries(at, 0)
	if err != nil {
		return d, 0, err
	}
	link, err := p.read(end, int64(p.form.OffsetType.Size()))
	return d, p.integer(link), err
}

func (p *Parser) entries(at int64, depth int) (d Directory, end int64, err error) {
	head, err := p.read(at, int64(p.form.countType.Size()))
	if err != nil {
		return nil, 0, err
	}
	at += int64(len(head))
	count, entrySize := p.integer(head), int64(p.form.entrySize())
	present := min(count, (p.file.Size()-at)/entrySize)
	if present > MaxEntries && depth > 0 {
		return nil, 0, damaged("a pointer leads to no directory")
	} else if present > MaxEntries {
		return nil, 0, media.OverLimit(fmt.Sprintf("%d tags in a directory", MaxEntries))
	}
	table, err := p.read(at, present*entrySize)
	if err != nil {
		return nil, 0, err
	}
	d = make(Directory, present)
	for entry := range slices.Chunk(table, int(entrySize)) {
		if err := p.add(d, entry, at, depth); errors.Is(err, media.ErrDamaged) {
			p.Skipped = append(p.Skipped, p.Order.Uint16(entry))
		} else if err != nil {
			return d, 0, err
		}
		at += entrySize
	}
	if present < count {
		return d, 0, media.CutShort("TIFF", io.EOF)
	}
	return d, at, nil
}

func (p *Parser) add(d Directory, entry []byte, at int64, depth int) (err error) {
	tag, valuesAt := p.Order.Uint16(entry), p.form.entryValuesAt()
	count := p.integer(entry[entryCountAt:valuesAt])
	if count == 0 || d.Has(tag) { // of a tag that comes twice, other readers take the first
		return nil
	}
	f := Field{Type: Type(p.Order.Uint16(entry[2:])), EntryAt: at, At: at + int64(valuesAt)}
	if f.Type.Size() == 0 || count > p.file.Size() {
		return damaged("an entry has an impossible type or count")
	}
	f.Size = count * int64(f.Type.Size())
	if room := entry[valuesAt:]; f.Size <= int64(len(room)) {
		f.Data = room[:f.Size:f.Size]
		media.SwapBytes(f.Data, p.swapSize(tag, f))
	} else if f.At = p.integer(room); !p.holds(f.At, f.Size) {
		return damaged("an entry's values lie outside the file")
	} else if p.Defers == nil || !p.Defers(tag) {
		if f.Data, err = p.values(tag, f); err != nil {
			return err
		}
	}
	p.Reach = max(p.Reach, f.At+f.Size)
	if tag == TagExif || tag == TagGPS || tag == TagInterop {
		if depth == maxDepth || f.Int(0) == 0 || p.Defers != nil && p.Defers(tag) {
			return nil
		}
		// Careless editors leave these pointing at nothing, which is no damage.
		if f.Inner, _, err = p.entries(f.Int(0), depth+1); len(f.Inner) == 0 {
			return err
		}
	}
	d[tag] = f
	return err
}

// swapSize is the bytes to reverse at a time, to make a field's values little-endian.
func (p *Parser) swapSize(tag uint16, f Field) int {
	if p.Order == binary.LittleEndian || tag == TagIPTC { // which is bytes, although its type is LONG
		return 1
	}
	return f.Type.wordSize()
}

// Load returns a field with its values, which the caller has found room for.
func (p *Parser) Load(tag uint16, f Field) (_ Field, err error) {
	if f.Data == nil && f.Size > 0 {
		f.Data, err = p.read(f.At, f.Size)
		media.SwapBytes(f.Data, p.swapSize(tag, f))
		// A comment's type is Undefined, but its UTF-16 is in the file's order.
		if text, isUTF16 := bytes.CutPrefix(f.Data, []byte("UNICODE\x00")); isUTF16 && tag == TagUserComment && p.Order == binary.BigEndian {
			media.SwapBytes(text[:len(text)&^1], Short.Size())
		}
	}
	return f, err
}

func (p *Parser) values(tag uint16, f Field) (data []byte, err error) {
	where := place{f.At, f.Size, p.swapSize(tag, f)}
	if data, ok := p.pooled[where]; ok {
		return data, nil
	}
	if err := media.CheckMetadata(f.Size); err != nil {
		return nil, err
	}
	if f, err = p.Load(tag, f); err != nil || p.Pool == nil || f.Size < LeastShared {
		return f.Data, err
	}
	if p.pooled == nil {
		p.pooled = map[place][]byte{}
	}
	p.pooled[where], err = p.Pool.Share(f.Data)
	return p.pooled[where], err
}
