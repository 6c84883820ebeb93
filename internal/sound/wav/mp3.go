package wav

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/mp3"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// openMP3 reads the data chunk as a stream of frames, whose headers count for more than the fmt chunk.
func (r *reader) openMP3() (err error) {
	r.data.Left = r.size
	if r.frames, err = mp3.Format.Open(r.env, media.FromPipe(dataReader{&r.data})); err != nil {
		return err
	}
	coded, h := r.frames.Header(), &r.header
	r.samples = r.frames
	h.Rate, h.Channels = coded.Rate, coded.Channels
	h.Encoding, h.Coding, h.Frames = coded.Encoding, coded.Coding, sound.UnknownLength
	return nil
}

type dataReader struct{ data *pcm.Data }

func (d dataReader) Read(buffer []byte) (int, error) {
	n, err := d.data.Fill(buffer)
	if n == 0 && err == nil {
		return 0, io.EOF
	}
	return n, err
}
