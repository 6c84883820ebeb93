package ogg

import "bytes"

// codec is how one kind of stream keeps its comments, which are its second packet.
type codec struct {
	mark           string // starts the first packet
	prefix, suffix string // of the comments
	isFLAC         bool   // whose prefix is a block's header
	headers        int    // packets before the sound, as ffmpeg writes it
}

var codecs = []codec{
	{mark: "\x01vorbis", prefix: "\x03vorbis", suffix: "\x01", headers: 3},
	{mark: "OpusHead", prefix: "OpusTags", headers: 2},
	{mark: "\x7FFLAC", prefix: "\x84\x00\x00\x00", isFLAC: true, headers: 2},
	{mark: "Speex   ", headers: 2},
}

// codecOf returns nil for a stream that is not sound.
func codecOf(first []byte) *codec {
	for i := range codecs {
		if bytes.HasPrefix(first, []byte(codecs[i].mark)) {
			return &codecs[i]
		}
	}
	return nil
}

// preSkip is how many of the samples that the granules count are no part of the sound.
func preSkip(first []byte) int64 {
	if !bytes.HasPrefix(first, []byte("OpusHead")) || len(first) < 12 {
		return 0
	}
	return int64(le.Uint16(first[10:]))
}
