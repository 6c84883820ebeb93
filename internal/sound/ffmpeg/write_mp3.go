package ffmpeg

import (
	"io"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/mp3"
)

const (
	firstFrameBytes = 2048 // at most
	// mostUncounted is the padding that ffmpeg leaves out of the LAME tag when it fills a whole frame.
	mostUncounted = 47
)

// createMP3 puts our own ID3 tag in front of ffmpeg's frames, the first of which has the exact length.
func createMP3(w *writer, job *delegate.Job) error {
	file, err := spool(w.env, job, "-id3v2_version", "0", "-write_xing", "1", "-f", "mp3")
	w.finish = func(late sound.Metadata) error {
		frames, err := file.Contents()
		if err != nil {
			return err
		}
		head := make([]byte, min(frames.Size(), firstFrameBytes))
		if _, err := io.ReadFull(frames, head); err != nil {
			return err
		}
		if excess := lengthOfMP3(frames) - w.header.Frames; excess < 0 || excess > mostUncounted {
			return w.process.EndedEarly()
		} else if excess > 0 {
			mp3.AddPadding(head, int(excess))
		}
		w.header.Meta.Add(late)
		if _, err := w.out.Write(append(id3.Build(w.header), head...)); err != nil {
			return err
		}
		_, err = io.Copy(w.out, frames)
		return err
	}
	return err
}

func lengthOfMP3(file *io.SectionReader) int64 {
	env := new(media.Env)
	defer env.Close()
	reader, err := mp3.Format.Open(env, media.FromFile(file, file.Size()))
	if err != nil {
		return sound.UnknownLength
	}
	return reader.Header().Frames
}
