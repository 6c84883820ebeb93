package heif

import (
	"bytes"
	"cmp"
	"io"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// file is the boxes at the top, and the items that the "meta" box lists.
type file struct {
	contents *io.SectionReader
	tally    *picture.Tally
	boxes    []bmff.Placed
	end      int64 // of the last box

	fileType []byte // the body of "ftyp"
	meta     []byte // the boxes in "meta"
	items    []*item
	byID     map[int64]*item
	primary  *item
	used     []span // of the file, by items
}

type span struct{ start, end int64 }

func parse(env *media.Env, contents *io.SectionReader) (*file, error) {
	f := &file{contents: contents, tally: picture.NewTally(env), byID: map[int64]*item{}}
	if err := f.walk(); err != nil {
		return nil, err
	}
	for _, read := range []func() error{f.readItems, f.readLocations, f.readProperties, f.readReferences} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	fields := &bmff.Fields{Rest: bmff.Find(f.meta, "pitm")}
	version, _ := fields.Version()
	if f.primary = f.byID[fields.Number(widerFrom(1, version))]; f.primary != nil {
		return f, nil
	}
	if f.has("moov") {
		return nil, media.Unsupported(formatName, "a sequence with no still picture")
	}
	return nil, damaged("it names no picture, as when it is cut short")
}

// widerFrom is the size of a field that has 2 bytes before some version of its box, and then 4.
func widerFrom(first, version int64) int {
	if version >= first {
		return 4
	}
	return 2
}

func (f *file) has(kind string) bool {
	for _, box := range f.boxes {
		if box.Kind == kind {
			return true
		}
	}
	return false
}

func (f *file) walk() error {
	for f.end < f.contents.Size() {
		box, err := bmff.At(f.contents, f.end)
		isJoinedOn := box.Kind == "ftyp" && f.end > 0
		if err != nil || !box.HasName() || isJoinedOn || box.IsCut && box.Kind != "mdat" && box.Kind != "meta" {
			return err
		}
		switch body := box.Body(f.contents); {
		case box.Kind == "ftyp":
			f.fileType, err = still.Load(f.tally, body, body.Size())
		case box.Kind == "meta" && box.IsCut:
			err = errCutShort
		case box.Kind == "meta" && f.meta == nil:
			f.meta, err = still.Load(f.tally, body, body.Size())
			f.meta = bmff.From(f.meta, bmff.VersionSize)
		default:
			err = f.tally.Add(0)
		}
		if err != nil {
			return err
		}
		f.boxes, f.end = append(f.boxes, box), box.End
	}
	return nil
}

// readItems follows ISO/IEC 14496-12, section 8.11.6.
func (f *file) readItems() error {
	list := &bmff.Fields{Rest: bmff.Find(f.meta, "iinf")}
	version, _ := list.Version()
	list.Number(widerFrom(1, version)) // their count
	for kind, body := range bmff.Children(list.Rest) {
		fields := &bmff.Fields{Rest: body}
		version, flags := fields.Version()
		if kind != "infe" || version < 2 {
			continue
		}
		id, protection := fields.Number(widerFrom(3, version)), fields.Number(2)
		it := &item{kind: string(fields.Bytes(4)), isHidden: flags&1 != 0}
		it.name, it.contentType, it.encoding = fields.Text(), fields.Text(), fields.Text()
		if fields.IsShort || f.byID[id] != nil {
			return damaged("a bad list of items")
		}
		if protection != 0 {
			it.fault = media.Unsupported(formatName, "encryption")
		}
		if err := f.tally.Add(0); err != nil {
			return err
		}
		f.items, f.byID[id] = append(f.items, it), it
	}
	return nil
}

// Where an item's data lies.
const (
	inFile = 0
	inMeta = 1
)

// readLocations follows section 8.11.3.
func (f *file) readLocations() error {
	fields := &bmff.Fields{Rest: bmff.Find(f.meta, "iloc")}
	version, _ := fields.Version()
	sizes := int(fields.Number(2))
	offsetSize, lengthSize, baseSize, indexSize := sizes>>12, sizes>>8&15, sizes>>4&15, sizes&15
	if version == 0 {
		indexSize = 0
	}
	inner := bmff.Find(f.meta, "idat")
	for count := fields.Number(widerFrom(2, version)); count > 0 && !fields.IsShort; count-- {
		it, place := cmp.Or(f.byID[fields.Number(widerFrom(2, version))], new(item)), int64(inFile)
		if version > 0 {
			place = fields.Number(2) & 15
		}
		if otherFile := fields.Number(2); otherFile != 0 || place > inMeta {
			it.fault = media.Unsupported(formatName, "data that lies in another file or item")
		}
		from, base := f.contents, fields.Number(baseSize)
		if place == inMeta {
			from = sectionOf(inner)
		}
		for range fields.Number(2) {
			if err := f.tally.Add(0); err != nil {
				return err
			}
			fields.Bytes(indexSize)
			f.addExtent(it, from, base+fields.Number(offsetSize), fields.Number(lengthSize))
		}
	}
	if fields.IsShort && len(f.items) > 0 {
		return damaged("a bad list of where its items lie")
	}
	return nil
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func (f *file) addExtent(it *item, from *io.SectionReader, start, length int64) {
	if start < 0 || start > from.Size() || length < 0 {
		it.fault = cmp.Or(it.fault, errCutShort)
		return
	}
	// A length of 0 stands for all the rest, but ExifTool leaves it of metadata that it deletes.
	if length == 0 && it.isMetadata() {
		return
	}
	room := from.Size() - start
	if length > room {
		it.fault = cmp.Or(it.fault, errCutShort)
	}
	length = min(cmp.Or(length, room), room)
	it.extents = append(it.extents, io.NewSectionReader(from, start, length))
	if from == f.contents {
		f.used = append(f.used, span{start, start + length})
	}
}

// readProperties follows section 8.11.14.
func (f *file) readProperties() error {
	var all []*property
	for kind, body := range bmff.Children(bmff.Find(f.meta, "iprp", "ipco")) {
		if err := f.tally.Add(0); err != nil {
			return err
		}
		all = append(all, &property{kind, body})
	}
	for kind, body := range bmff.Children(bmff.Find(f.meta, "iprp")) {
		if kind != "ipma" {
			continue
		}
		if err := f.associate(&bmff.Fields{Rest: body}, all); err != nil {
			return err
		}
	}
	return nil
}

// maxProperties is as many as one entry can give an item, less room for those that we add.
const maxProperties = 250

func (f *file) associate(fields *bmff.Fields, all []*property) error {
	version, flags := fields.Version()
	entrySize := 1 + int(flags&1)
	essential := int64(1) << (8*entrySize - 1)
	for count := fields.Number(4); count > 0 && !fields.IsShort; count-- {
		it := cmp.Or(f.byID[fields.Number(widerFrom(1, version))], new(item))
		for range fields.Number(1) {
			entry := fields.Number(entrySize)
			place := int(entry &^ essential) // from 1, and 0 for none
			if place > len(all) || len(it.properties) == maxProperties || fields.IsShort {
				return damaged("a bad list of properties")
			}
			if place > 0 {
				it.properties = append(it.properties, association{all[place-1], entry&essential != 0})
			}
		}
		if err := f.tally.Add(0); err != nil {
			return err
		}
	}
	return nil
}

// readReferences follows section 8.11.12. Only a picture's parts must be there.
func (f *file) readReferences() error {
	list := &bmff.Fields{Rest: bmff.Find(f.meta, "iref")}
	version, _ := list.Version()
	idSize := widerFrom(1, version)
	for kind, body := range bmff.Children(list.Rest) {
		fields := &bmff.Fields{Rest: body}
		from, r := cmp.Or(f.byID[fields.Number(idSize)], new(item)), reference{kind: kind}
		for count := fields.Number(2); count > 0 && !fields.IsShort; count-- {
			if err := f.tally.Add(0); err != nil {
				return err
			}
			if to := f.byID[fields.Number(idSize)]; to != nil {
				r.to = append(r.to, to)
			} else if kind == derivedFrom {
				from.fault = damaged("a tile is missing")
			}
		}
		if len(r.to) > 0 {
			from.references = append(from.references, r)
		}
	}
	return nil
}
