package ffmpeg

import (
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/sound"
)

var le = binary.LittleEndian

const (
	waveExtensible = 0xFFFE
	extensibleSize = 40
	// integerGUID says that an extensible header's samples are integers.
	integerGUID = "\x01\x00\x00\x00\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71"
)

var pcmNames = map[sound.Encoding]string{
	sound.U8: "pcm_u8", sound.S16: "pcm_s16le", sound.S24: "pcm_s24le", sound.S32: "pcm_s32le", sound.F32: "pcm_f32le", sound.F64: "pcm_f64le",
}

// waveOutput asks for the first stream of sound on standard output, as a WAV with no metadata.
func waveOutput(encoding sound.Encoding) []string {
	return slices.Concat([]string{"-map", "0:a:0", "-map_metadata", "-1", "-map_chapters", "-1", "-c:a", pcmNames[encoding]}, bitExact, []string{"-f", "wav", "pipe:1"})
}

// WaveHead starts a WAV of unknown length that has this fmt chunk.
func WaveHead(format []byte) []byte {
	head := le.AppendUint32([]byte("RIFF\xFF\xFF\xFF\xFFWAVEfmt "), uint32(len(format)))
	return le.AppendUint32(slices.Concat(head, format, make([]byte, len(format)%2), []byte("data")), math.MaxUint32)
}

// waveFormat describes integers.
func waveFormat(h sound.Header, mask uint32) []byte {
	format := le.AppendUint16(le.AppendUint16(nil, waveExtensible), uint16(h.Channels))
	format = le.AppendUint32(le.AppendUint32(format, uint32(h.Rate)), uint32(h.Rate*h.FrameBytes()))
	for _, field := range []int{h.FrameBytes(), h.Encoding.Bits(), 22, h.Encoding.Bits()} {
		format = le.AppendUint16(format, uint16(field))
	}
	return append(le.AppendUint32(format, mask), integerGUID...)
}

// shape is what a WAV's head says of its sound.
type shape struct {
	rate, channels int
	mask           uint32 // 0 for plain mono and stereo
}

// readWaveHead reads up to the samples of a WAV that ffmpeg wrote, and counts the bytes.
func readWaveHead(from io.Reader) (s shape, size int64, ok bool) {
	const mostInAChunk = 4096
	head := make([]byte, 12)
	if _, err := io.ReadFull(from, head); err != nil || string(head[:4]) != "RIFF" {
		return s, 0, false
	}
	for size = int64(len(head)); size < mostInAChunk; {
		if _, err := io.ReadFull(from, head[:8]); err != nil {
			break
		}
		if size += 8; string(head[:4]) == "data" {
			return s, size, s.channels > 0
		}
		body := make([]byte, min(le.Uint32(head[4:]), mostInAChunk))
		if _, err := io.ReadFull(from, body); err != nil {
			break
		}
		if size += int64(len(body)); string(head[:4]) == "fmt " && len(body) >= 8 {
			s = shape{rate: int(le.Uint32(body[4:])), channels: int(le.Uint16(body[2:]))}
			if le.Uint16(body) == waveExtensible && len(body) >= extensibleSize {
				s.mask = le.Uint32(body[20:])
			}
			if s.channels <= 2 && s.mask == sound.UsualMask(s.channels) {
				s.mask = 0
			}
		}
	}
	return s, 0, false
}
