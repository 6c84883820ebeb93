package jpeg

import (
	"io"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/pipeline"
)

const flushBytes = 128 << 10

// encoder makes a file of strips. Every scan takes its share of a strip at once, so that
// not even a progressive file needs the picture whole.
type encoder struct {
	env    *media.Env
	out    envelope
	file   []byte // not yet written
	layout *layout
	spool  spool
	scans  []*scanCoder
	marks  []uint64
	y      int // in MCUs
}

// newEncoder takes the order of the blocks that it will be given.
func newEncoder(env *media.Env, out io.Writer, meta *picture.Metadata, l *layout, blockOrder *order, script []band) (*encoder, error) {
	e := &encoder{env: env, out: envelope{out: out}, layout: l, spool: spool{env: env, hold: env.NewHold()}}
	e.marks = make([]uint64, 2*l.mcusWide*l.maxH)
	for _, b := range script {
		e.scans = append(e.scans, newScanCoder(b, l, blockOrder, &e.spool))
	}
	env.Heed("progressive")
	file, err := e.out.start(env, meta, l.space)
	e.file = l.appendHeaders(file, script[0].last == 0)
	return e, err
}

func (e *encoder) add(blocks strip) error {
	for _, s := range e.scans {
		s.code(blocks, e.y, e.marks)
	}
	e.y++
	return e.spool.err
}

// packing is the work on one chunk.
type packing struct {
	chunk chunk
	*packingRoom
}

type packingRoom struct {
	tokens tokenBuffer
	packed packed
}

var (
	spareRooms = sync.Pool{New: func() any { return new(packingRoom) }}
	spareBooks = sync.Pool{New: func() any {
		book := new(codeBook)
		book.setRaw()
		return book
	}}
)

func (e *encoder) Close() error {
	book := spareBooks.Get().(*codeBook)
	var rooms []*packingRoom
	e.env.Defer(func() { // after the packers have ended
		spareBooks.Put(book)
		for _, room := range rooms {
			spareRooms.Put(room)
		}
	})
	packers := pipeline.NewOrdered(e.env, func(p *packing) error {
		tokens, err := e.spool.tokens(p.chunk, &p.tokens)
		p.packed.pack(tokens, book)
		return err
	})
	for _, s := range e.scans {
		s.finish()
		e.file = s.appendHeader(appendTables(e.file, &s.symbols, book), e.layout)
		var data joiner
		for i, c := range s.chunks {
			p := packers.Spare()
			if p.chunk = c; p.packingRoom == nil {
				p.packingRoom = spareRooms.Get().(*packingRoom)
				rooms = append(rooms, p.packingRoom)
			}
			packers.Start(p)
			err := packers.Drain(i == len(s.chunks)-1, func(p *packing) error {
				e.file = data.join(e.file, &p.packed)
				return e.flush()
			})
			if err != nil {
				return err
			}
		}
		e.file = data.pad(e.file)
	}
	return e.out.end(e.file)
}

func (e *encoder) flush() (err error) {
	if len(e.file) >= flushBytes {
		_, err = e.out.Write(e.file)
		e.file = e.file[:0]
	}
	return err
}

// appendTables fits the tables that a scan uses, and enters them in the book (section B.2.4.2).
func appendTables(file []byte, counts *symbolCounts, book *codeBook) []byte {
	for table := range tableCount {
		if spec := fitHuffman(&counts[table]); len(spec.symbols) > 0 {
			book.setTable(token(table), &spec)
			class, id := table/firstACTable, table%firstACTable
			file = appendSegment(file, markerDHT, []byte{byte(class<<4 | id)}, spec.counts[:], spec.symbols)
		}
	}
	return file
}
