package ogg

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

// Retag copies a file of one stream with other comments, as it arrives, and returns its
// length in samples. A stream without its last page is io.ErrUnexpectedEOF.
func Retag(out io.Writer, in io.Reader, comments []byte) (samples int64, err error) {
	from := bufio.NewReaderSize(in, maxPage)
	pages, err := retaggedHeaders(from, comments)
	if err != nil {
		return 0, err
	}
	sequence := uint32(0)
	write := func(p page) error {
		p.seal(sequence)
		sequence++
		_, err := out.Write(p)
		return err
	}
	for _, p := range pages {
		if err := write(p); err != nil {
			return 0, err
		}
	}
	for {
		p, err := readPage(from)
		if errors.Is(err, io.EOF) {
			return 0, io.ErrUnexpectedEOF
		} else if err != nil {
			return 0, err
		}
		if err := write(p); err != nil || p.is(ends) {
			return p.granule() - preSkip(pages[0].body()), err
		}
	}
}

func retaggedHeaders(from *bufio.Reader, comments []byte) ([]page, error) {
	first, err := readPage(from)
	if err != nil {
		return nil, err
	}
	pages, c := []page{slices.Clone(first)}, codecOf(first.body())
	if c == nil {
		return nil, ErrNoPage
	}
	var rest packets
	for len(rest.whole) < c.headers-1 { // the sound starts on a page of its own
		p, err := readPage(from)
		if err != nil {
			return nil, err
		}
		rest.add(p)
	}
	rest.whole[0] = slices.Concat([]byte(c.prefix), comments, []byte(c.suffix))
	if c.isFLAC {
		if len(comments) >= 1<<24 {
			return nil, media.OverLimit("16 MiB of tags and covers in Ogg FLAC")
		}
		binary.BigEndian.PutUint32(rest.whole[0], uint32(c.prefix[0])<<24|uint32(len(comments)))
	}
	for _, packet := range rest.whole {
		pages = append(pages, paginate(packet, pages[0].serial())...)
	}
	return pages, nil
}
