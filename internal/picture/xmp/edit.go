package xmp

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
)

// edit replaces a span, which may be empty, and overlaps no other.
type edit struct {
	span
	text string
}

// Form is the shape of a property's value.
type Form string

// The forms.
const (
	Simple       Form = ""
	Unordered    Form = "Bag"
	Ordered      Form = "Seq"
	Alternatives Form = "Alt" // of languages; ours have only the default
)

// Target is a property that can be added.
type Target struct {
	Space Namespace
	Name  string
	Form  Form
}

const (
	packetStart = "<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>"
	packetEnd   = `<?xpacket end="w"?>`
	metaStart   = `<x:xmpmeta xmlns:x="adobe:ns:meta/">`
	metaEnd     = `</x:xmpmeta>`
)

// Remove takes a property out, with its bytes.
func (p *Packet) Remove(property *Property) { property.isRemoved = true }

// Correct gives a simple property another value, if it is there. It is called once for each.
func (p *Packet) Correct(space Namespace, name, value string) { p.Set(p.Find(space, name), value) }

// Set is Correct for a property or a field that has been found, or is nil.
func (p *Packet) Set(property *Property, value string) {
	if property != nil && property.value.end < property.whole.end && p.Text(property) != value {
		p.edits = append(p.edits, edit{property.value, escape(value)})
	}
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder does not fail
	return escaped.String()
}

// Add gives the packet a property, unless it has one of that name. It reports whether
// the packet now says all these values. It is called once for each Target.
func (p *Packet) Add(target Target, values ...string) bool {
	if property := p.Find(target.Space, target.Name); property != nil {
		return p.says(property, values)
	}
	text := escape(strings.Join(values, "\n"))
	switch target.Form {
	case Alternatives:
		text = `<rdf:Alt><rdf:li xml:lang="x-default">` + text + `</rdf:li></rdf:Alt>`
	case Ordered, Unordered:
		var items strings.Builder
		for _, value := range values {
			items.WriteString("<rdf:li>" + escape(value) + "</rdf:li>")
		}
		text = fmt.Sprintf("<rdf:%s>%s</rdf:%[1]s>", target.Form, &items)
	}
	about := bytes.ReplaceAll(p.about, []byte(`"`), []byte("&quot;"))
	p.added = fmt.Appendf(p.added, `<rdf:Description xmlns:rdf="%s" rdf:about="%s" xmlns:%s="%s"><%[3]s:%[5]s>%[6]s</%[3]s:%[5]s></rdf:Description>`,
		rdfURI, about, target.Space.Prefix, target.Space.URI, target.Name, text)
	return true
}

func (p *Packet) says(property *Property, values []string) bool {
	const maxSearch = 1 << 28 // bytes; past it, the values are taken to differ
	text := p.Text(property)
	return len(values)*len(text) < maxSearch && !slices.ContainsFunc(values, func(value string) bool { return !strings.Contains(text, value) })
}

// Bytes is the packet with its edits. With none, it is the slice that was parsed.
func (p *Packet) Bytes() []byte {
	if p.rdfEnd == 0 && p.added != nil {
		return slices.Concat([]byte(packetStart+metaStart+`<rdf:RDF xmlns:rdf="`+rdfURI+`">`), p.added, []byte("</rdf:RDF>"+metaEnd+packetEnd))
	}
	edits := append(p.removals(), p.edits...)
	if p.added != nil {
		edits = append(edits, edit{span{p.rdfEnd, p.rdfEnd}, string(p.added)})
	}
	if len(edits) == 0 {
		return p.data
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return a.start - b.start })
	data, at := make([]byte, 0, len(p.data)+len(p.added)), 0
	for _, e := range edits {
		if e.start >= at { // or it corrects what is removed
			data, at = append(append(data, p.data[at:e.start]...), e.text...), e.end
		}
	}
	return append(data, p.data[at:]...)
}

// removals take out the removed properties, and the bindings that only they used.
func (p *Packet) removals() (edits []edit) {
	removedFrom := map[string]bool{}
	for _, property := range p.Properties {
		if property.isRemoved {
			edits, removedFrom[property.URI] = append(edits, edit{span: property.whole}), true
		}
	}
	if edits == nil {
		return nil
	}
	inUse := p.prefixesInUse()
	for _, b := range p.bindings {
		if removedFrom[b.URI] && b.Prefix != "" && b.URI != rdfURI && !inUse(b.Prefix) {
			edits = append(edits, edit{span: b.span})
		}
	}
	return edits
}

// prefixesInUse errs towards saying that one is.
func (p *Packet) prefixesInUse() func(prefix string) bool {
	const maxSearches = 100
	answers := map[string]bool{}
	return func(prefix string) bool {
		answer, known := answers[prefix]
		if !known {
			wanted := []byte(prefix + ":")
			answer = len(answers) >= maxSearches || slices.ContainsFunc(p.Properties, func(property *Property) bool {
				return !property.isRemoved && bytes.Contains(property.whole.of(p.data), wanted)
			})
			answers[prefix] = answer
		}
		return answer
	}
}
