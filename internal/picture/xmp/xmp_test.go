package xmp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
)

const sample = `<?xpacket begin=""?><x:xmpmeta xmlns:x="adobe:ns:meta/"><r:RDF xmlns:r="` + rdfURI + `" xmlns:t="http://ns.adobe.com/tiff/1.0/">
<!-- <t:Make>no</t:Make> --><r:Description r:about='it' xmlns:g="urn:gain" g:Version = "1" t:Orientation='6'>
<t:ImageWidth> 40 </t:ImageWidth><g:List><r:Seq><r:li a="&gt;>"/></r:Seq></g:List><t:Make>A &amp; B</t:Make></r:Description></r:RDF></x:xmpmeta>   <?xpacket end="w"?>`

func mustParse(t *testing.T, data []byte) *Packet {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatalf("%v in %s", err, data)
		}
	}
	p, err := Parse(data)
	if err != nil {
		t.Fatalf("%v in %s", err, data)
	}
	return p
}

func TestEditsLeaveTheRest(t *testing.T) {
	p := mustParse(t, []byte(sample))
	if string(p.Bytes()) != sample || len(p.Properties) != 5 || p.Text(p.Find(TIFF, "Make")) != "A & B" {
		t.Fatalf("%d properties", len(p.Properties))
	}
	gain := Namespace{URI: "urn:gain"}
	p.Remove(p.Find(gain, "Version"))
	p.Remove(p.Find(gain, "List"))
	p.Correct(TIFF, "Orientation", "1")
	p.Correct(TIFF, "ImageWidth", "7")
	p.Correct(TIFF, "ImageLength", "7")
	want := strings.NewReplacer(` xmlns:g="urn:gain" g:Version = "1"`, "", "'6'", "'1'", " 40 ", "7", `<g:List><r:Seq><r:li a="&gt;>"/></r:Seq></g:List>`, "").Replace(sample)
	if got := string(p.Bytes()); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAdd(t *testing.T) {
	subject := Target{DublinCore, "subject", Unordered}
	for _, source := range []string{"", sample, `<RDF xmlns="` + rdfURI + `"/>`} {
		p := mustParse(t, []byte(source))
		p.Add(subject, "a<b", "é\x01")
		if p = mustParse(t, p.Bytes()); !p.Add(subject, "a<b") || p.Add(subject, "other") {
			t.Errorf("got %s", p.Bytes())
		}
	}
}

func TestSplitAndMerge(t *testing.T) {
	long := strings.Repeat("x", 5000)
	main, extended, err := Split([]byte(strings.Replace(sample, "A &amp; B", long, 1)), 2000)
	if err != nil || len(main) > 2000 {
		t.Fatalf("%d bytes, %v", len(main), err)
	}
	p := mustParse(t, main)
	if p.Text(p.Find(Pointer.Space, Pointer.Name)) != GUID(extended) || p.Find(TIFF, "Orientation") == nil {
		t.Errorf("got %s", main)
	}
	p.Merge(mustParse(t, extended))
	if p = mustParse(t, p.Bytes()); p.Text(p.Find(TIFF, "Make")) != long || len(p.Properties) != 6 {
		t.Errorf("%d properties", len(p.Properties))
	}
	if _, extended, _ := Split([]byte(sample+strings.Repeat(" ", 5000)), 2000); extended != nil {
		t.Error("padding made an extended packet")
	}
}

func TestPlain(t *testing.T) {
	for _, source := range []string{"<é>\x00\x00", "<\x00\xe9\x00>\x00", "\x00<\x00\xe9\x00>"} {
		if got := string(Plain([]byte(source))); got != "<é>" {
			t.Errorf("%q became %q", source, got)
		}
	}
}

func FuzzEdits(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Parse(data)
		if err != nil {
			return
		}
		p.Correct(TIFF, "Orientation", "1")
		for _, property := range p.Properties {
			p.Remove(property)
		}
		if got := p.Bytes(); len(got) > len(data) {
			t.Errorf("it grew to %s", got)
		}
		if main, _, err := Split(data, 1000); err == nil && len(main) > 1000 {
			t.Errorf("%d bytes are left", len(main))
		}
	})
}
