package iff

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/sound"
)

func TestItems(t *testing.T) {
	const odd, even = "odd \x01\x00\x00\x00a", "even\x02\x00\x00\x00bc"
	for list, want := range map[string]string{
		odd + "\x00" + even: "odd =a even=bc ", odd + " " + even: "odd =a even=bc ", odd + even: "odd =a even=bc ",
		odd: "odd =a ", even + "\x00\x00": "even=bc ", even + "cut \x09\x00\x00\x00": "even=bc =cut \x09\x00\x00\x00 ",
	} {
		var got strings.Builder
		for item := range Items([]byte(list), binary.LittleEndian) {
			got.WriteString(item.ID + "=" + string(item.Data) + " ")
		}
		if got.String() != want {
			t.Errorf("%q: %q", list, &got)
		}
	}
}

func TestIXMLIsCorrected(t *testing.T) {
	const (
		loudness = "<LOUDNESS><A>1</A></LOUDNESS><BWF_MAX_TRUE_PEAK_LEVEL>1</BWF_MAX_TRUE_PEAK_LEVEL>"
		tracks   = "<TRACK_LIST>\n</TRACK_LIST>"
		stamp    = "<TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>5</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>"
		shape    = "<FILE_SAMPLE_RATE>8</FILE_SAMPLE_RATE><AUDIO_BIT_DEPTH>16</AUDIO_BIT_DEPTH>"
	)
	for change, want := range map[sound.Change]string{
		{}:                                 loudness + tracks + stamp + shape,
		{Level: true}:                      tracks + stamp + shape,
		{Channels: true}:                   stamp + shape,
		{FromRate: 8, ToRate: 8, Delay: 1}: tracks + shape,
		{FromRate: 8, ToRate: 9, Bits: 24}: tracks + stamp + "<FILE_SAMPLE_RATE>9</FILE_SAMPLE_RATE><AUDIO_BIT_DEPTH>24</AUDIO_BIT_DEPTH>",
	} {
		if got := correctIXML([]byte(loudness+tracks+stamp+shape), change); string(got) != want {
			t.Errorf("%+v: %s", change, got)
		}
	}
}

func TestXMPIsCorrected(t *testing.T) {
	const (
		extent  = `xmpDM:audioSampleRate="8"<xmpDM:duration xmpDM:value="1"/>`
		markers = "<xmpDM:Tracks><a/></xmpDM:Tracks>"
		title   = "<dc:title>a</dc:title>"
	)
	for change, want := range map[sound.Change]string{{Level: true}: extent + markers + title, {FromRate: 8, ToRate: 9}: markers + title, {Delay: 1}: title} {
		if got := correctXMP([]byte("dcterms:provenance='self#jumbf'"+extent+markers+title), change); string(got) != want {
			t.Errorf("%+v: %s", change, got)
		}
	}
}
