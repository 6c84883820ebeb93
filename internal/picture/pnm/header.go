package pnm

import (
	"bytes"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

type header struct {
	kind                            byte // '1' to '7'
	width, height, channels, maxval int
	comments                        comments
}

// skipBlank passes over white space and comments, and returns the byte after them.
func (r *reader) skipBlank() (byte, error) {
	for inComment := false; ; {
		b, err := r.src.ReadByte()
		inComment = inComment || b == '#'
		if err != nil || !inComment && !isSpace(b) {
			return b, err
		}
		if inComment && len(r.comments) < 1<<20 {
			r.comments = append(r.comments, b)
		}
		inComment = inComment && b != '\n' && b != '\r'
	}
}

// word reads up to and including one byte of white space.
func (r *reader) word() ([]byte, error) {
	b, err := r.skipBlank()
	for r.token = r.token[:0]; err == nil && !isSpace(b) && b != '#'; b, err = r.src.ReadByte() {
		r.token = append(r.token, b)
		if len(r.token) > 256 {
			return nil, damaged("a word in the header is too long")
		}
	}
	if b == '#' && err == nil {
		err = r.src.UnreadByte()
	}
	if errors.Is(err, io.EOF) && len(r.token) > 0 {
		err = nil // a plain file's last sample may have nothing after it
	}
	return r.token, media.CutShort("Netpbm", err)
}

func (r *reader) number() (int, error) {
	word, err := r.word()
	n := 0
	for _, digit := range word {
		n = n*10 + int(digit-'0')
		if digit < '0' || digit > '9' || n >= 1<<31 {
			return 0, damaged("a number is missing or too large")
		}
	}
	return n, err
}

func (r *reader) readHeader() error {
	r.header = header{channels: 1}
	magic, err := r.word()
	if err != nil {
		return err
	}
	r.kind = magic[1]
	fields := []*int{&r.width, &r.height, &r.maxval}
	switch r.kind {
	case '1', '4':
		r.maxval, fields = 1, fields[:2]
	case '3', '6':
		r.channels = 3
	case '7':
		fields, err = nil, r.readPAMHeader()
	}
	for i := 0; i < len(fields) && err == nil; i++ {
		*fields[i], err = r.number()
	}
	switch {
	case err != nil:
		return err
	case r.width < 1 || r.height < 1 || r.maxval < 1 || r.maxval > 65535 || r.channels < 1:
		return damaged("an impossible size, depth or maximum")
	case r.channels > 4:
		return media.Unsupported("Netpbm", "more than four channels")
	}
	return r.options.CheckSize(r.width, r.height)
}

func (r *reader) readPAMHeader() error {
	fields := map[string]*int{"WIDTH": &r.width, "HEIGHT": &r.height, "DEPTH": &r.channels, "MAXVAL": &r.maxval}
	for {
		word, err := r.word()
		switch field := fields[string(word)]; {
		case err != nil || string(word) == "ENDHDR":
			return err
		case field != nil:
			if *field, err = r.number(); err != nil {
				return err
			}
		case bytes.HasPrefix(word, []byte("CMYK")):
			return media.Unsupported("Netpbm", "CMYK tuples")
		}
	}
}
