package tiff

import (
	"bufio"
	"bytes"
	stdlzw "compress/lzw"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
)

// unpacker opens a page's strips or tiles.
type unpacker struct {
	*page
	file     *io.SectionReader
	rowBytes int
}

func (u *unpacker) takesPredictor() bool {
	return u.compression == compressionLZW || u.compression >= compressionDeflate && u.compression != compressionPackBits
}

func (u *unpacker) open(index, rows int) (io.Reader, error) {
	at, size := u.offsets.at(index), u.sizes.at(index)
	if at == 0 && size == 0 && index < u.sizes.count() { // a sparse file leaves out what is blank
		return blank{}, nil
	}
	if u.compression == compressionNone {
		size = int64(rows) * int64(u.rowBytes) // some writers get it wrong
	} else if size == 0 {
		size = max(0, u.file.Size()-at)
	}
	var raw io.Reader = io.NewSectionReader(u.file, at, size)
	if u.number(tagFillOrder, 1) == 2 && u.compression != compressionJPEG {
		raw = reversedBits{raw}
	}
	src := bufio.NewReaderSize(raw, int(min(size, 64<<10)))
	switch u.compression {
	case compressionNone:
		return src, nil
	case compressionLZW:
		if head, _ := src.Peek(2); len(head) == 2 && head[0] == 0 && head[1]&1 != 0 {
			return stdlzw.NewReader(src, stdlzw.LSB, 8), nil // as libtiff wrote it before TIFF 6
		}
		return lzw.NewReader(src, lzw.MSB, 8), nil
	case compressionDeflate, compressionOlderDeflate:
		return zlib.NewReader(src)
	case compressionZstd:
		return zstd.NewReader(src, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true), zstd.WithDecoderMaxWindow(128<<20))
	case compressionPackBits:
		return &packBits{src: src}, nil
	case compressionJPEG:
		data, err := media.ReadExactly(src, size)
		if err != nil {
			return nil, err
		}
		if int64(rows)*int64(u.rowBytes) > 4096*size { // more than any blocks could code
			return nil, damaged("a JPEG strip is too short for its size")
		}
		pixels := make([]byte, rows*u.rowBytes)
		return bytes.NewReader(pixels), jpeg.DecodePart(pixels, u.tileWidth, u.samples/u.planes, u.directory[tagJPEGTables].data, data, u.photometric == photometricYCbCr)
	}
	return &faxReader{src: src, width: u.tileWidth, compression: u.compression, twoWay: u.number(tagT4Options, 0)&1 != 0}, nil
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
