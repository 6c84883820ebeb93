package ffmpeg

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// SniffBytes is how much the Sniff of these formats needs: a few of the longest frames.
const SniffBytes = 16 << 10

// frameSize gives the length of the frame that starts head, or 0 if none does. It is for
// formats that are nothing but frames.
type frameSize func(head []byte) int

const frameHeaderBytes = 8

func adtsFrame(head []byte) int {
	if len(head) < frameHeaderBytes || head[0] != 0xFF || head[1]&0xF6 != 0xF0 {
		return 0
	}
	if size := int(head[3]&3)<<11 | int(head[4])<<3 | int(head[5]>>5); size >= frameHeaderBytes {
		return size
	}
	return 0
}

// The kilobits a second of layers I and II (ISO/IEC 11172-3 and 13818-3), by their codes.
var (
	layer1Rates    = [16]int{1: 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448}
	layer2Rates    = [16]int{1: 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384}
	lowLayer1Rates = [16]int{1: 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256}
	lowLayer2Rates = [16]int{1: 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
)

// layer2Frame also knows layer I.
func layer2Frame(head []byte) int {
	if len(head) < frameHeaderBytes || head[0] != 0xFF || head[1]&0xF4 != 0xF4 || head[2]>>2&3 == 3 {
		return 0
	}
	rate, layer1, layer2 := [...]int{44100, 48000, 32000}[head[2]>>2&3], layer1Rates, layer2Rates
	if isLow := head[1]&8 == 0; isLow {
		rate, layer1, layer2 = rate/2, lowLayer1Rates, lowLayer2Rates
	}
	code, padding := head[2]>>4, int(head[2]>>1&1)
	switch isLayer1 := head[1]&2 != 0; {
	case layer1[code] == 0:
		return 0
	case isLayer1:
		return (12_000*layer1[code]/rate + padding) * 4
	}
	return 144_000*layer2[code]/rate + padding
}

func wavPackBlock(head []byte) int {
	if len(head) < frameHeaderBytes || string(head[:4]) != "wvpk" || head[7] != 0 {
		return 0
	}
	return frameHeaderBytes + int(le.Uint32(head[4:]))
}

// startsWithFrames asks for several in a row, since junk in front of an MP3 may look like one.
func startsWithFrames(size frameSize) func([]byte) bool {
	return func(head []byte) bool {
		for count := range 3 {
			n := size(head)
			if n == 0 {
				return false
			}
			if n >= len(head) {
				return n == len(head) || count > 0
			}
			head = head[n:]
		}
		return true
	}
}

// framed walks the frames to find a cut, and the tags behind them.
func framed(size frameSize) func(*source) error {
	return func(s *source) error {
		src, end := media.FromFile(s.contents, s.contents.Size()), int64(0)
		for {
			head, _ := src.Peek(trailer.HeadBytes)
			n := size(head)
			if n == 0 && src.Offset() == end && trailer.Starts(head) || len(head) == 0 {
				break
			}
			if n > 0 && src.Offset() != end {
				s.damage = "other bytes come between its frames"
			}
			if err := src.Skip(int64(max(n, 1))); errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
				s.cutShort = true
				return nil
			} else if err != nil {
				return err
			}
			if n > 0 {
				end = src.Offset()
			}
		}
		s.soundEnd = end
		return s.readTrailer(end)
	}
}
