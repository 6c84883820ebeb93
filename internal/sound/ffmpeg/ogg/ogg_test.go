package ogg

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
)

// specimen is Opus with 312 samples to skip, and two pages of sound.
func specimen() (pages [][]byte) {
	for i, packet := range []string{"OpusHead\x01\x01\x38\x01", "OpusTagsold", "one", "two"} {
		p := paginate([]byte(packet), 7)[0]
		p[flagsAt] = [...]byte{begins, 0, 0, ends}[i]
		le.PutUint64(p[granuleAt:], uint64(max(0, i-1)*960))
		p.seal(uint32(i))
		pages = append(pages, p)
	}
	return pages
}

func survey(t *testing.T, parts ...[]byte) Findings {
	t.Helper()
	found, err := Survey(new(media.Env), bytes.NewReader(slices.Concat(parts...)))
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestCommentsOfAnyLengthComeBack(t *testing.T) {
	const fullPage = maxSegments*fullSegment - len("OpusTags")
	for _, size := range []int{1, fullSegment - len("OpusTags"), fullPage - 1, fullPage, 3 * fullPage} {
		var out bytes.Buffer
		comments := bytes.Repeat([]byte{'x'}, size)
		samples, err := Retag(&out, bytes.NewReader(slices.Concat(specimen()...)), comments)
		if found := survey(t, out.Bytes()); err != nil || samples != 1920-312 || !bytes.Equal(found.Comments, comments) || found.HasGaps || found.CutShort {
			t.Errorf("%d bytes: %d samples, %v, %d bytes back", size, samples, err, len(found.Comments))
		}
	}
}

func TestFaultsAreFound(t *testing.T) {
	p := specimen()
	if !survey(t, p[:3]...).CutShort || !survey(t, p[0], p[1], p[2], p[3][:9]).CutShort {
		t.Error("a cut is missed")
	}
	if !survey(t, p[0], p[1], p[2], []byte("junk"), p[3]).HasGaps || len(survey(t, slices.Concat(p, p)...).Links) != 1 {
		t.Error("junk or a second stream is missed")
	}
	if _, err := Retag(io.Discard, bytes.NewReader(slices.Concat(p[:3]...)), nil); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a stream without its end gives %v", err)
	}
}

func FuzzOgg(f *testing.F) {
	f.Add(slices.Concat(specimen()...))
	f.Fuzz(func(t *testing.T, file []byte) {
		if found := survey(t, file); found.End > int64(len(file)) || len(found.Comments) > len(file) {
			t.Errorf("got %+v", found)
		}
	})
}
