package delegate

import "strings"

// maxLine is where a line of messages is cut.
const maxLine = 1000

// messages splits a program's standard error into lines, and keeps only the last.
type messages struct {
	hear    func(line string)        // may be nil
	tidy    func(line string) string // may be nil
	partial []byte
	last    string
}

func (m *messages) Write(data []byte) (int, error) {
	for _, b := range data {
		if b == '\n' || b == '\r' {
			m.endLine()
		} else if len(m.partial) < maxLine {
			m.partial = append(m.partial, b)
		}
	}
	return len(data), nil
}

func (m *messages) endLine() {
	line := string(m.partial)
	m.partial = m.partial[:0]
	if m.hear != nil && line != "" {
		m.hear(line)
	}
	if m.tidy != nil {
		line = m.tidy(line)
	}
	if line = strings.TrimSpace(line); line != "" {
		m.last = line
	}
}
