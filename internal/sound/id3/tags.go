package id3

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/satkit-go/satkit/internal/sound"
)

const languageSize = 3

// tags reads a frame of text, and says whether it is one that has a key.
func (f frame) tags(tally *sound.Tally) (_ []sound.Tag, known bool) {
	if len(f.body) == 0 {
		return nil, f.body != nil
	}
	list := tagList{tally: tally}
	key, text := frameKeys[f.name()], fieldsOf(f.body)
	switch f.name() {
	case "TXXX", "TXX":
		key = describedKey(text.text())
	case "COMM", "COM":
		text.take(languageSize)
		key = cmp.Or(describedKey(text.text()), "COMMENT")
	case "USLT", "ULT":
		text.take(languageSize)
		text.text()
		key = "LYRICS"
	case "USER":
		text.take(languageSize)
		key = "TERMSOFUSE"
	case "WXXX", "WXX":
		key = strings.TrimSuffix("URL:"+sound.KeyOf(text.text()), ":")
		text.encoding = encodingLatin1
	case "UFID", "UFI":
		if text = (&fields{rest: f.body}); text.latin1() == recordingOwner {
			key = recordingKey
		}
	case "TIPL", "IPLS", "IPL":
		list.addPeople("INVOLVEDPEOPLE", text)
		return list.tags, true
	case "TMCL":
		list.addPeople("PERFORMER", text)
		return list.tags, true
	}
	if link := linkKeys[f.name()]; link != "" {
		key, text = link, &fields{rest: f.body}
	}
	for key != "" && len(text.rest) > 0 && tally.Err() == nil {
		if value := text.text(); key == "GENRE" {
			list.add(key, genresIn(value)...)
		} else {
			list.add(key, value)
		}
	}
	return list.tags, key != ""
}

func describedKey(description string) string {
	key := sound.KeyOf(description)
	return cmp.Or(describedKeys[key], key)
}

// tagList is the tags of one frame, which was counted, and stands for the first of them.
type tagList struct {
	tally *sound.Tally
	tags  []sound.Tag
}

func (l *tagList) add(key string, values ...string) {
	for _, value := range values {
		if value != "" && (len(l.tags) == 0 || l.tally.Admit(sound.TagItem, len(key))) {
			l.tags = append(l.tags, sound.Tag{Key: key, Value: value})
		}
	}
}

// addPeople reads roles and names in turn.
func (l *tagList) addPeople(key string, text *fields) {
	for len(text.rest) > 0 && l.tally.Err() == nil {
		role, name := text.text(), text.text()
		switch own := roleKeys[sound.KeyOf(role)]; {
		case role == "" || name == "":
			l.add(key, role+name)
		case own != "":
			l.add(own, name)
		default:
			l.add(key, name+" ("+role+")")
		}
	}
}

// joinDate gives the year of an older tag its day and time, which have frames of their own.
// A year that a frame of version 2.4 repeats is left out.
func joinDate(frames []frame) []frame {
	find := func(ids ...string) (at int, text string) {
		if at = slices.IndexFunc(frames, func(f frame) bool { return slices.Contains(ids, f.name()) }); at >= 0 {
			text = fieldsOf(frames[at].body).text()
		}
		return at, text
	}
	yearAt, date := find("TYER", "TYE")
	if date == "" {
		return frames
	}
	used := map[int]bool{}
	dayAt, day := find("TDAT", "TDA")
	if parsed, err := time.Parse("2006 0201", date+" "+day); err == nil {
		date, used[dayAt] = parsed.Format(time.DateOnly), true
		timeAt, clock := find("TIME", "TIM")
		if parsed, err := time.Parse("1504", clock); err == nil {
			date, used[timeAt] = date+parsed.Format("T15:04"), true
		}
	}
	_, newer := find("TDRC")
	used[yearAt] = strings.HasPrefix(newer, date)
	var joined []frame
	for i, f := range frames {
		if i == yearAt && used[dayAt] {
			f = newFrame(f.id, encode(4, "", date))
		}
		if !used[i] {
			joined = append(joined, f)
		}
	}
	return joined
}

func (f frame) cover() (_ sound.Cover, ok bool) {
	if f.name() != "APIC" && f.name() != "PIC" {
		return sound.Cover{}, false
	}
	text := fieldsOf(f.body)
	var mime string
	if f.name() == "PIC" {
		mime = "image/" + strings.Replace(strings.ToLower(sound.DecodeText(text.take(3))), "jpg", "jpeg", 1)
	} else {
		mime = text.latin1()
	}
	kind := text.take(1)
	description := text.text()
	if len(text.rest) == 0 {
		return sound.Cover{}, false
	}
	return sound.Cover{Kind: kind[0], MIME: mime, Description: description, Data: text.rest}, true
}
