package wav

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// The lengths of a fmt chunk.
const (
	plainFormatSize      = 16
	extensibleFormatSize = 40
)

var floatEncodings = map[int]sound.Encoding{32: sound.F32, 64: sound.F64}

// parseFormat reads the fmt chunk, and sets up the decoding.
func (r *reader) parseFormat(format, fact []byte) (err error) {
	if len(format) < plainFormatSize {
		return damaged("the fmt chunk is missing or short")
	}
	order, h := r.walker.Order, &r.header
	tag, bits := int(order.Uint16(format)), int(order.Uint16(format[14:]))
	h.Channels = int(order.Uint16(format[2:]))
	h.Rate = int(order.Uint32(format[4:]))
	r.blockBytes = int(order.Uint16(format[12:]))
	if err := h.Check("WAV"); err != nil {
		return err
	}
	if tag == tagExtensible && len(format) >= extensibleFormatSize {
		// RIFX writers differ on which half of the GUID's first field has the tag.
		tag = int(order.Uint16(format[24:]) | order.Uint16(format[26:]))
		r.parseLayout(order.Uint32(format[20:]), string(format[32:extensibleFormatSize]))
	}
	if tag == tagMP3 {
		return r.openMP3()
	}
	if tag == tagIMAADPCM || tag == tagMSADPCM {
		h.Encoding = sound.S16
		r.samples, r.blockFrames, err = newADPCM(&r.data, tag, h.Channels, bits, r.blockBytes, format)
		return err
	}
	if !slices.Contains([]int{tagPCM, tagFloat, tagALaw, tagMuLaw}, tag) && order == le {
		return r.openDelegated(tag, format, fact)
	}
	storage, err := r.storageOf(tag, bits)
	if err != nil {
		return err
	}
	h.Encoding = storage.Encoding
	r.blockBytes = h.Channels * storage.Bytes()
	r.blockFrames = 1
	r.isPacked = storage == pcm.Storage{Encoding: h.Encoding}
	r.samples = &pcm.Reader{Data: &r.data, Storage: storage, Channels: h.Channels}
	return nil
}

// openDelegated hands the data chunk to ffmpeg. The other chunks stay ours.
func (r *reader) openDelegated(tag int, format, fact []byte) (err error) {
	frames := int64(sound.UnknownLength)
	if len(fact) >= 4 && le.Uint32(fact) > 0 {
		frames = int64(le.Uint32(fact))
	}
	r.data.Left = r.size
	if r.frames, err = ffmpeg.OpenWAV(r.env, format, dataReader{&r.data}, frames); err != nil {
		return fmt.Errorf("WAV of coding 0x%04X: %w", tag, err)
	}
	coded, h := r.frames.Header(), &r.header
	r.samples = r.frames
	h.Rate, h.Channels, h.Mask = coded.Rate, coded.Channels, coded.Mask
	h.Encoding, h.Coding, h.Frames = coded.Encoding, coded.Coding, sound.UnknownLength
	return nil
}

// parseLayout takes the last eight bytes of the GUID, which no byte order changes.
func (r *reader) parseLayout(mask uint32, guidEnd string) {
	h := &r.header
	if strings.HasSuffix(ambisonicTail, guidEnd) {
		h.Layout = sound.Ambisonic
		return
	}
	if !strings.HasSuffix(subformatTail, guidEnd) {
		h.Meta.Note(sound.Routing, "", "its special kind of channels")
	}
	h.Mask = mask
	if mask == 0 {
		h.Layout = sound.NoSpeakers
	}
}

func (r *reader) storageOf(tag, bits int) (pcm.Storage, error) {
	width, channels := (bits+7)/8, r.header.Channels
	storage := pcm.Storage{BigEndian: r.walker.Order == binary.BigEndian}
	switch tag {
	case tagALaw:
		return pcm.Storage{Encoding: sound.S16, Law: pcm.ALaw}, nil
	case tagMuLaw:
		return pcm.Storage{Encoding: sound.S16, Law: pcm.MuLaw}, nil
	case tagPCM:
		storage.Encoding = sound.IntegerEncoding(bits)
	case tagFloat:
		storage.Encoding = floatEncodings[bits]
	default:
		return storage, media.Unsupported("WAV", fmt.Sprintf("coding 0x%04X; %s", tag, sound.ThroughFFmpeg))
	}
	if padded := r.blockBytes > width*channels && r.blockBytes%channels == 0; padded || storage.Encoding == 0 {
		return storage, media.Unsupported("WAV", fmt.Sprintf("samples of %d bits in frames of %d bytes", bits, r.blockBytes))
	}
	return storage, nil
}
