package ifd

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

func camera() Directory {
	return Directory{
		271:     {Type: ASCII, Data: []byte("Acme Optics\x00")},
		TagExif: {Type: Long, Inner: Directory{33434: Ratio(0.004), 36867: {Type: ASCII, Data: []byte("2020:01:02 03:04:05\x00")}}},
	}
}

func parse(t *testing.T, file []byte) (*Parser, Directory) {
	t.Helper()
	p, err := NewParser(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	if err != nil {
		t.Fatal(err)
	}
	d, _, err := p.Directory(p.First)
	if err != nil {
		t.Fatal(err)
	}
	return p, d
}

func TestBothFormsComeBack(t *testing.T) {
	for _, form := range []Form{Classic, Big} {
		e := NewEncoder(form, 17)
		e.Add(camera())
		file := slices.Concat(e.Header(), make([]byte, 17-len(e.Header())), e.Bytes())
		if _, d := parse(t, file); !d.Equal(camera()) || d[TagExif].Inner[33434].Ratio(0) != 0.004 {
			t.Errorf("%q: got %v", form.Magic, d)
		}
	}
}

func TestABadEntryCostsOnlyItself(t *testing.T) {
	block := Block(camera())
	_, d := parse(t, block)
	binary.LittleEndian.PutUint32(block[d[TagExif].Inner[33434].EntryAt+8:], 1<<20)
	p, d := parse(t, block)
	if inner := d[TagExif].Inner; !slices.Equal(p.Skipped, []uint16{33434}) || !inner.Has(36867) || inner.Has(33434) || !d.Has(271) {
		t.Errorf("skipped %v, and got %v", p.Skipped, d)
	}
}

// Readers refuse an empty directory, and take IPTC for bytes in either byte order.
func TestOddFieldsOfABigEndianFile(t *testing.T) {
	p, d := parse(t, []byte("MM\x00*\x00\x00\x00\x08\x00\x02"+"\x83\xBB\x00\x04\x00\x00\x00\x01\x1C\x02\x05\x00"+
		"\x88\x25\x00\x04\x00\x00\x00\x01\x00\x00\x00\x26"+"\x00\x00\x00\x00"+"\x00\x00\x00\x00\x00\x00"))
	if len(d) != 1 || string(d[TagIPTC].Data) != "\x1C\x02\x05\x00" || p.Skipped != nil {
		t.Errorf("got %v, and skipped %v", d, p.Skipped)
	}
}

func TestAMakerNoteMovesWithTrueOffsets(t *testing.T) {
	const from = 700
	for prefix, isAbsolute := range map[string]bool{"": true, "SONY DSC \x00\x00\x00": true, "FUJIFILM\x0c\x00\x00\x00": false} {
		valueAt := len(prefix) + 18
		offset := valueAt
		if isAbsolute {
			offset += from
		}
		note := binary.LittleEndian.AppendUint32([]byte(prefix+"\x01\x00\x06\x00\x02\x00\x08\x00\x00\x00"), uint32(offset))
		note = append(note, "\x00\x00\x00\x00a model\x00"...)
		block := Block(Directory{TagMakerNote: {Type: Undefined, Data: note, At: from}})
		_, d := parse(t, block)
		moved := d[TagMakerNote]
		at := int64(binary.LittleEndian.Uint32(moved.Data[len(prefix)+10:]))
		if !isAbsolute {
			at += moved.At
		}
		if at != moved.At+int64(valueAt) {
			t.Errorf("%q points to %d, and lies at %d", prefix, at, moved.At)
		}
	}
}

func TestSharedValuesAreStoredAndHeldOnce(t *testing.T) {
	pool, e := NewPool(picture.NewTally(new(media.Env))), NewEncoder(Classic, 8)
	for range 100 {
		d := Directory{700: {Type: Byte, Data: make([]byte, 1<<20)}}
		if err := pool.ShareAll(d); err != nil {
			t.Fatal(err)
		}
		e.Add(d)
	}
	if len(e.Bytes()) > 1<<20+100*18 {
		t.Errorf("%d bytes", len(e.Bytes()))
	}
}

func TestLimits(t *testing.T) {
	many := Directory{}
	for tag := range uint16(MaxEntries + 1) {
		many[tag] = Ints(Short, 1)
	}
	overlapping, value := Directory{}, make([]byte, 10_000)
	for tag := range uint16(100) {
		overlapping[tag] = Field{Type: Byte, Data: value}
	}
	for name, d := range map[string]Directory{"many": many, "overlapping": overlapping} {
		p, _ := ParseBlock(Block(d))
		if _, _, err := p.Directory(p.First); !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestACommentInUTF16ChangesItsOrderWithTheFile(t *testing.T) {
	p, err := ParseBlock([]byte("MM\x00*\x00\x00\x00\x08\x00\x01" + "\x92\x86\x00\x07\x00\x00\x00\x0C\x00\x00\x00\x1A" + "\x00\x00\x00\x00UNICODE\x00\x00H\x00i"))
	if err != nil {
		t.Fatal(err)
	}
	if d, _, err := p.Directory(p.First); err != nil || string(d[TagUserComment].Data) != "UNICODE\x00H\x00i\x00" {
		t.Errorf("got %q, %v", d[TagUserComment].Data, err)
	}
}
