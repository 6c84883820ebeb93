package tiff

import (
	"bufio"
	"bytes"
	stdlzw "compress/lzw"
	"errors"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/satkit-go/satkit/internal/media"
)

const (
	bufferBytes   = 64 << 10
	maxZstdWindow = 128 << 20
	// leastCounted spares small buffers a visit to the memory budget.
	leastCounted = 1 << 20
)

// unpackers last as long as their file, since making a decompressor costs more than a small strip does.
type unpackers struct {
	env  *media.Env
	file *io.SectionReader
	each []*unpacker
}

// of returns one for each plane that is read at once.
func (u *unpackers) of(plane int) *unpacker {
	for len(u.each) <= plane {
		u.each = append(u.each, &unpacker{env: u.env, file: u.file, hold: u.env.NewHold(), src: bufio.NewReaderSize(nil, int(min(u.file.Size(), bufferBytes)))})
	}
	return u.each[plane]
}

// unpacker opens one strip or tile at a time.
type unpacker struct {
	env  *media.Env
	file *io.SectionReader
	src  *bufio.Reader
	hold *media.Hold
	held int64

	inflater       io.ReadCloser
	zstd           *zstd.Decoder
	packed, pixels []byte // of a JPEG part

	summed io.Reader // the open part, if it ends with a checksum
	unread int64     // the most of it that lies below the page, and is worth unpacking for that
}

// holdAtLeast counts a buffer that only grows.
func (u *unpacker) holdAtLeast(bytes int64) error {
	if bytes < leastCounted || bytes <= u.held {
		return nil
	}
	u.held = bytes
	return u.hold.Set(bytes)
}

func (u *unpacker) open(p *page, index, rows int) (part io.Reader, err error) {
	u.summed = nil
	at, size := p.partAt(index, u.file.Size())
	if size == 0 && at == 0 {
		return blank{}, nil
	}
	needed := int64(rows) * int64(p.tileRowBytes())
	if p.compression == compressionNone {
		size = needed // some writers get it wrong
	}
	var raw io.Reader = io.NewSectionReader(u.file, at, size)
	if p.reversesBits && p.compression != compressionJPEG {
		raw = reversedBits{raw}
	}
	u.src.Reset(raw)
	u.unread = min(int64(p.tileHeight-rows)*int64(p.tileRowBytes()), max(needed, leastCounted))
	switch p.compression {
	case compressionNone:
		return u.src, nil
	case compressionLZW:
		if head, _ := u.src.Peek(2); len(head) == 2 && head[0] == 0 && head[1]&1 != 0 {
			return stdlzw.NewReader(u.src, stdlzw.LSB, 8), nil // as libtiff wrote it before TIFF 6
		}
		return lzw.NewReader(u.src, lzw.MSB, 8), nil
	case compressionDeflate, compressionOlderDeflate:
		return u.openDeflate()
	case compressionZstd:
		return u.openZstd()
	case compressionPackBits:
		return &packBits{src: u.src}, nil
	case compressionJPEG:
		return u.openJPEG(p, size, needed)
	}
	return &faxReader{src: u.src, width: p.tileWidth, compression: p.compression, twoWay: p.tags.Int(tagT4Options, 0)&twoWayCoding != 0}, nil
}

func (u *unpacker) openDeflate() (_ io.Reader, err error) {
	if resetter, ok := u.inflater.(zlib.Resetter); ok {
		err = resetter.Reset(u.src, nil)
	} else {
		u.inflater, err = zlib.NewReader(u.src)
	}
	u.summed = u.inflater
	return u.inflater, media.Undecodable("TIFF", err)
}

func (u *unpacker) openZstd() (_ io.Reader, err error) {
	var header zstd.Header
	if head, _ := u.src.Peek(zstd.HeaderMaxSize); header.Decode(head) == nil {
		window := header.WindowSize
		if header.SingleSegment {
			window = header.FrameContentSize
		}
		if err := u.holdAtLeast(int64(min(window, maxZstdWindow))); err != nil {
			return nil, err
		}
	}
	if u.zstd == nil {
		if u.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true), zstd.WithDecoderMaxWindow(maxZstdWindow)); err != nil {
			return nil, err
		}
		u.env.Defer(u.zstd.Close)
	}
	u.summed = u.zstd
	return u.zstd, media.Undecodable("TIFF", u.zstd.Reset(u.src))
}

func (u *unpacker) openJPEG(p *page, size, needed int64) (io.Reader, error) {
	const mostPerByte = 4096 // more than any blocks could code
	if needed > mostPerByte*size {
		return nil, damaged("a JPEG strip is too short for its size")
	}
	if err := u.holdAtLeast(size); err != nil {
		return nil, err
	}
	u.packed, u.pixels = media.Sized(u.packed, int(size)), media.Sized(u.pixels, int(needed))
	if err := fill(u.packed, u.src); err != nil {
		return nil, err
	}
	return bytes.NewReader(u.pixels), p.jpeg.Decode(u.pixels, u.packed)
}

func fill(dst []byte, part io.Reader) error {
	_, err := io.ReadFull(part, dst)
	return media.Undecodable("TIFF", err)
}

func (u *unpacker) readWhole(dst []byte, p *page, index, rows int) error {
	part, err := u.open(p, index, rows)
	if err != nil {
		return err
	}
	if err := fill(dst, part); err != nil {
		return err
	}
	u.checkSum()
	return nil
}

// checkSum follows the last row of a part. A sum that is missing harms no pixel.
func (u *unpacker) checkSum() {
	if u.summed == nil {
		return
	}
	if _, err := io.CopyN(io.Discard, u.summed, u.unread+1); errors.Is(err, zlib.ErrChecksum) || errors.Is(err, zstd.ErrCRCMismatch) {
		u.env.Lose(media.LostDamaged, "a strip or tile fails its checksum, so some pixels may be wrong")
	}
}

type blank struct{}

func (blank) Read(data []byte) (int, error) {
	clear(data)
	return len(data), nil
}

type reversedBits struct{ io.Reader }

func (r reversedBits) Read(data []byte) (int, error) {
	n, err := r.Reader.Read(data)
	for i := range n {
		data[i] = bits.Reverse8(data[i])
	}
	return n, err
}

// packBits is section 9.
type packBits struct {
	src     *bufio.Reader
	run     [128]byte
	pending []byte
}

func (p *packBits) Read(data []byte) (int, error) {
	for len(p.pending) == 0 {
		code, err := p.src.ReadByte()
		switch {
		case err != nil:
		case code < 128:
			p.pending = p.run[:code+1]
			_, err = io.ReadFull(p.src, p.pending)
		case code > 128:
			p.pending = p.run[:257-int(code)]
			p.run[0], err = p.src.ReadByte()
			for i := range p.pending {
				p.run[i] = p.run[0]
			}
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(data, p.pending)
	p.pending = p.pending[n:]
	return n, nil
}
