package ffmpeg

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// source is all that is known of an input before it is decoded.
type source struct {
	container
	env      *media.Env
	file     *delegate.File
	contents *io.SectionReader
	tally    *sound.Tally

	listing listing
	sound   stream
	shape   shape
	header  sound.Header
	frames  int64 // without the encoder's delay and padding, or sound.UnknownLength
	delay   int64 // frames that ffmpeg leaves for us to skip

	links      []int64  // where the streams of a chain start, and where the last ends; or nil
	conversion []string // flags that give a link the shape of the first

	soundEnd  int64  // if not 0, the bytes from here on are not for ffmpeg
	untrimmed bool   // ffmpeg is to leave the delay and padding to us
	isChecked bool   // cutShort is certain
	cutShort  bool   // the file ends before it should
	damage    string // what else is wrong with it
}

// sources spares a job of several passes all but the first probe. Its keys are *media.Source.
var sources sync.Map

func open(env *media.Env, src *media.Source, c container) (sound.Reader, error) {
	if known, ok := sources.Load(src); ok && known.(*source).env == env {
		return known.(*source).newReader(), nil
	}
	if err := Program.Check(); err != nil {
		return nil, err
	}
	s := newSource(env, c)
	if err := s.load(src); err != nil {
		return nil, err
	}
	sources.Store(src, s)
	env.Defer(func() { sources.Delete(src) })
	return s.newReader(), nil
}

func newSource(env *media.Env, c container) *source {
	return &source{container: c, env: env, tally: sound.NewTally(env), frames: sound.UnknownLength}
}

// OpenWAV decodes the data chunk of a WAV with this fmt chunk. Frames is what its fact chunk
// says, or sound.UnknownLength.
func OpenWAV(env *media.Env, format []byte, data io.Reader, frames int64) (sound.Reader, error) {
	whole := media.FromPipe(io.MultiReader(bytes.NewReader(WaveHead(format)), data))
	return open(env, whole, container{"wav", func(s *source) error {
		s.frames, s.listing.isGuess = frames, true
		s.leaveOutPad(format)
		return nil
	}})
}

// leaveOutPad is for writers, such as SoX, that count the byte which makes the data chunk even.
// ffmpeg would take it for a damaged block.
func (s *source) leaveOutPad(format []byte) {
	const blockSizeAt = 12
	block, size := int64(le.Uint16(format[blockSizeAt:])), s.contents.Size()
	if block > 1 && block%2 == 1 && (size-int64(len(WaveHead(format))))%block == 1 {
		s.soundEnd = size - 1
	}
}

func (s *source) load(src *media.Source) (err error) {
	if s.file, err = delegate.FileOf(s.env, src); err != nil {
		return err
	}
	if s.contents, err = s.file.Contents(); err != nil {
		return err
	}
	if err := s.probe(); err != nil {
		return s.explain(err)
	}
	if s.inspect != nil {
		if err := s.inspect(s); err != nil {
			return err
		}
	}
	if len(s.header.Meta.Covers) == 0 {
		if err := s.extractCovers(); err != nil {
			return err
		}
	}
	s.accountForStreams()
	return s.tally.Err()
}

// job starts one that reads the file.
func (s *source) job() delegate.Job {
	job := delegate.Job{Memory: programMemory}
	var flags []string
	if s.untrimmed {
		flags = []string{"-flags2", "+skip_manual"}
	}
	job.Args = arguments(flags, input(s.demuxer, "file:"+job.Name(s.file)))
	return job
}

// probe decodes no more than the start of the sound, and takes the tags and chapters.
func (s *source) probe() error {
	tags, err := delegate.NewFile(s.env, nil)
	if err != nil {
		return err
	}
	job := s.job()
	job.Hear = s.listing.hear
	job.Args = slices.Concat(job.Args, []string{"-t", "0"}, waveOutput(sound.S16), bitExact,
		[]string{"-map_metadata:g", "0:g", "-map_metadata:g", "0:s:a:0", "-f", "ffmetadata", "file:" + job.Name(tags)})
	hasHead := false
	job.Drain = func(output io.Reader) error {
		s.shape, _, hasHead = readWaveHead(output)
		_, err := io.CopyN(io.Discard, output, media.MaxMetadata)
		if errors.Is(err, io.EOF) {
			return nil
		}
		return cmp.Or(err, errors.New("ffmpeg gives more than it was asked for"))
	}
	process, err := Program.Start(s.env, job)
	if err != nil {
		return err
	}
	err = process.Wait()
	first := slices.IndexFunc(s.listing.streams, stream.isSound)
	switch {
	case first < 0 && len(s.listing.streams) > 0:
		return errors.New("the file has no sound")
	case err != nil:
		return err
	case first < 0 || !hasHead:
		return process.EndedEarly()
	}
	s.sound = s.listing.streams[first]
	return s.describe(tags)
}

func (s *source) describe(tags *delegate.File) error {
	h := &s.header
	*h = sound.Header{Rate: s.shape.rate, Channels: s.shape.channels, Mask: s.shape.mask, Frames: sound.UnknownLength}
	h.Coding, h.Encoding = s.sound.coding()
	if err := h.Check("file"); err != nil {
		return err
	}
	contents, err := tags.Contents()
	if err != nil {
		return err
	}
	text, err := s.tally.Read(media.FromFile(contents, contents.Size()), contents.Size())
	h.Meta = parseMetadata(text, h.Rate, s.tally)
	return cmp.Or(err, s.tally.Err())
}

func (s *source) extractCovers() error {
	const frontCover = 3
	for _, picture := range s.listing.streams {
		if !picture.isCover() {
			continue
		}
		job := s.job()
		job.Args = append(job.Args, "-map", "0:"+strconv.Itoa(picture.index), "-c", "copy", "-frames:v", "1", "-f", "image2pipe", "pipe:1")
		data, err := Program.Output(s.env, job, media.MaxMetadata)
		if err != nil {
			return err
		}
		switch {
		case len(data) == 0:
			s.header.Meta.Note(sound.Damaged, "", "a picture")
		case s.tally.Admit(sound.CoverItem, len(data)):
			s.header.Meta.Covers = append(s.header.Meta.Covers, sound.Cover{Kind: frontCover, MIME: sound.PictureType(data), Data: data})
		default:
			return nil // the tally holds the refusal
		}
	}
	return nil
}

// accountForStreams reports all but the first stream of sound, the covers and the chapters.
func (s *source) accountForStreams() {
	meta, others := &s.header.Meta, int64(0)
	for _, other := range s.listing.streams {
		holdsChapters := len(meta.Cues) > 0 && other.kind == "Data" && strings.Contains(other.details, "(text ")
		switch {
		case other == s.sound, other.isCover(), holdsChapters:
		case other.isSound():
			others++
		case other.isVideo():
			s.env.Lose(media.LostVideo, "only the sound is read, and not the video")
		case other.kind == "Video":
			meta.Note(sound.Marks, "", "chapters' pictures")
		case other.kind == "Subtitle":
			meta.Note(sound.Text, "", "subtitles")
		default:
			meta.Note(sound.Text, "", "attached files or streams of data")
		}
	}
	if others > 0 {
		s.env.Lose(media.LostSound, "only the first stream of sound is read, and not "+printable.Count(others, "other"))
	}
	if strings.Contains(s.sound.details, "ambisonic") {
		meta.Note(sound.Routing, "", "the mark that the channels are Ambisonics")
	}
}

// readTrailer accounts for what follows an offset. Its tags count for more than ffmpeg's reading of them.
func (s *source) readTrailer(from int64) error {
	size := s.contents.Size() - from
	meta, err := trailer.Read(s.env, media.FromFile(io.NewSectionReader(s.contents, from, size), size), s.tally)
	if s.soundEnd != 0 && len(meta.Tags) > 0 {
		s.header.Meta.Tags = nil
	}
	s.header.Meta = s.header.Meta.Merge(meta)
	return err
}
