package xmp

import (
	"bytes"
	"errors"
)

// The scanner finds where tags and attributes lie, which encoding/xml does not tell, so
// that an edit can leave every other byte of a packet as it was.

var errSyntax = errors.New("the XMP is not well-formed")

// maxAttributes is over a hundred times what a raw developer's settings take.
const maxAttributes = 50_000

// span is a range of a packet's bytes.
type span struct{ start, end int }

func (s span) of(data []byte) []byte { return data[s.start:s.end] }

type attribute struct {
	span        // with the space before it
	name, value span
}

type tag struct {
	span
	name          span
	attributes    []attribute
	opens, closes bool // both for an empty element
}

type scanner struct {
	data       []byte
	at         int
	attributes []attribute // reused from tag to tag
}

// notTags are the starts and ends of other markup.
var notTags = [][2]string{{"<?", "?>"}, {"<!--", "-->"}, {"<![CDATA[", "]]>"}}

// next returns the next tag, whose attributes last until the call after.
func (s *scanner) next() (tag, error) {
	for s.skipTo("<") {
		if !s.sees("<?") && !s.sees("<!") {
			return s.tag()
		}
		end := ">"
		for _, markup := range notTags {
			if s.sees(markup[0]) {
				end = markup[1]
			}
		}
		s.skipTo(end)
	}
	return tag{}, errSyntax
}

// rest reads to the end of the element that a tag opens.
func (s *scanner) rest(first tag) (whole, value span, err error) {
	last := first
	for depth := 1; err == nil && !first.closes && depth > 0; {
		if last, err = s.next(); last.opens {
			depth++
		}
		if last.closes {
			depth--
		}
	}
	return span{first.start, max(first.end, last.end)}, span{first.end, max(first.end, last.start)}, err
}

func (s *scanner) sees(text string) bool {
	return len(s.data)-s.at >= len(text) && string(s.data[s.at:s.at+len(text)]) == text
}

func (s *scanner) take(text string) bool {
	if !s.sees(text) {
		return false
	}
	s.at += len(text)
	return true
}

// skipTo stops before the text, or else at the end.
func (s *scanner) skipTo(text string) bool {
	before, _, found := bytes.Cut(s.data[s.at:], []byte(text))
	s.at += len(before)
	return found
}

var (
	isSpace  = [256]bool{' ': true, '\t': true, '\r': true, '\n': true}
	endsName = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, '=': true, '/': true, '<': true, '>': true}
)

func (s *scanner) skipSpace() {
	for s.at < len(s.data) && isSpace[s.data[s.at]] {
		s.at++
	}
}

func (s *scanner) name() span {
	start := s.at
	for s.at < len(s.data) && !endsName[s.data[s.at]] {
		s.at++
	}
	return span{start, s.at}
}

func (s *scanner) tag() (t tag, err error) {
	t.start = s.at
	t.closes = s.take("</")
	t.opens = !t.closes && s.take("<")
	t.name = s.name()
	s.attributes = s.attributes[:0]
	for len(s.attributes) < maxAttributes {
		a := attribute{span: span{start: s.at}}
		s.skipSpace()
		if isEmpty := s.take("/>"); isEmpty || s.take(">") {
			t.end, t.closes, t.attributes = s.at, t.closes || isEmpty, s.attributes
			return t, nil
		}
		a.name = s.name()
		if a.value, err = s.value(); err != nil {
			break
		}
		a.end = s.at
		s.attributes = append(s.attributes, a)
	}
	return t, errSyntax
}

func (s *scanner) value() (span, error) {
	s.skipSpace()
	hasEquals := s.take("=")
	s.skipSpace()
	for _, quote := range []string{`"`, "'"} {
		if hasEquals && s.take(quote) {
			if start := s.at; s.skipTo(quote) {
				s.at++
				return span{start, s.at - 1}, nil
			}
		}
	}
	return span{}, errSyntax
}
