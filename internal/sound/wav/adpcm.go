package wav

import (
	"cmp"
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/numeric"
)

// adpcm decodes IMA's or Microsoft's 4-bit coding, a block at a time.
type adpcm struct {
	data       *pcm.Data
	channels   int
	predictors []byte // Microsoft's pairs of coefficients; nil for IMA
	block      []byte
	decoded    []int16
	pending    []byte
	left       int64 // frames
}

func newADPCM(data *pcm.Data, tag, channels, bits, blockBytes int, format []byte) (*adpcm, int, error) {
	a := &adpcm{data: data, channels: channels, block: make([]byte, blockBytes), left: math.MaxInt64}
	if tag == tagMSADPCM {
		a.predictors = format[min(22, len(format)):]
	}
	if bits != 4 {
		return nil, 0, media.Unsupported("WAV", "ADPCM of other than 4 bits")
	}
	if a.framesIn(blockBytes) == 0 {
		return nil, 0, damaged("an ADPCM block is too small for its header")
	}
	return a, a.framesIn(blockBytes), nil
}

func (a *adpcm) framesIn(bytes int) int {
	switch {
	case a.predictors != nil && bytes >= 7*a.channels:
		return 2 + (bytes-7*a.channels)*2/a.channels
	case a.predictors == nil && bytes >= 4*a.channels:
		return 1 + (bytes/(4*a.channels)-1)*8
	}
	return 0
}

func (a *adpcm) Read(frames []byte) (n int, err error) {
	for n < len(frames) && err == nil {
		if len(a.pending) == 0 {
			err = a.decodeBlock()
		}
		copied := copy(frames[n:], a.pending)
		n, a.pending = n+copied, a.pending[copied:]
	}
	if n > 0 && err == io.EOF { //nolint:errorlint // it comes from just below
		err = nil
	}
	return n, err
}

func (a *adpcm) decodeBlock() error {
	n, err := a.data.Fill(a.block)
	count := a.framesIn(n)
	if err != nil || count == 0 {
		return cmp.Or(err, io.EOF)
	}
	a.decoded = media.Sized(a.decoded, count*a.channels)
	for c := range a.channels {
		if a.predictors == nil {
			a.decodeIMA(c)
		} else if !a.decodeMicrosoft(c) {
			return damaged("an ADPCM block names a predictor that is missing")
		}
	}
	kept := min(int64(count), a.left)
	a.pending = media.View[byte](a.decoded[:int(kept)*a.channels])
	a.left -= kept
	return nil
}

var imaSteps = [89]int32{
	7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
	130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166,
	1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845,
	8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
}

// decodeIMA reads a channel whose codes come eight at a time, low half of a byte first.
func (a *adpcm) decodeIMA(c int) {
	sample, index := int16(le.Uint16(a.block[4*c:])), int32(a.block[4*c+2])
	a.decoded[c] = sample
	for i := range len(a.decoded)/a.channels - 1 {
		code := int32(a.block[4*((1+i/8)*a.channels+c)+i%8/2] >> (i % 2 * 4))
		index = min(max(index, 0), 88)
		step := imaSteps[index]
		change := step>>3 + code&1*(step>>2) + code>>1&1*(step>>1) + code>>2&1*step
		sample = numeric.SaturateCast[int16](int32(sample) + change*(1-code>>2&2))
		a.decoded[(i+1)*a.channels+c] = sample
		index += [8]int32{-1, -1, -1, -1, 2, 4, 6, 8}[code&7]
	}
}

// decodeMicrosoft reads a channel whose codes are interleaved, high half of a byte first.
func (a *adpcm) decodeMicrosoft(c int) bool {
	short := func(data []byte, i int) int64 { return int64(int16(le.Uint16(data[2*i:]))) }
	pair, header := int(a.block[c]), a.block[a.channels:]
	if 4*pair+4 > len(a.predictors) {
		return false
	}
	delta := short(header, c)
	last := short(header, a.channels+c)
	before := short(header, 2*a.channels+c)
	a.decoded[c], a.decoded[a.channels+c] = int16(before), int16(last)
	for i := c; 2*a.channels+i < len(a.decoded); i += a.channels {
		code := int64(int8(header[6*a.channels+i/2]<<(i%2*4)) >> 4)
		sample := numeric.SaturateCast[int16]((last*short(a.predictors, 2*pair)+before*short(a.predictors, 2*pair+1))/256 + code*delta)
		a.decoded[2*a.channels+i], last, before = sample, int64(sample), last
		delta = min(max(delta*[9]int64{230, 230, 230, 230, 307, 409, 512, 614, 768}[max(code, -code)]>>8, 16), math.MaxInt32)
	}
	return true
}
