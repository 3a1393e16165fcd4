package figure

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/width"
)

// Fonts for Chinese, Japanese and Korean are too large to carry. These scripts
// need no shaping, though, so a PDF can borrow each character's outline from
// the computer's own fonts.

// em is the size at which outlines are loaded, in their units.
const em = 1000 * 64

var (
	systemFonts = sync.OnceValue(func() []*sfnt.Font { return fontsIn(fontFolders()...) })
	weights     = []string{"Thin", "Light", "Medium", "Bold", "Black", "Heavy"}
)

// wide reports whether a character fills a square, as in East Asian scripts.
func wide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// borrowed returns the outline of a wide character, or nil.
func borrowed(r rune) sfnt.Segments {
	if !wide(r) {
		return nil
	}
	return outlineOf(r, systemFonts())
}

func outlineOf(r rune, fonts []*sfnt.Font) sfnt.Segments {
	for _, f := range fonts {
		if glyph, err := f.GlyphIndex(nil, r); err == nil && glyph != 0 {
			if outline, err := f.LoadGlyph(nil, glyph, fixed.Int26_6(em), nil); err == nil && len(outline) > 0 {
				return outline
			}
		}
	}
	return nil
}

func fontFolders() []string {
	folders := []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"}
	if home, err := os.UserHomeDir(); err == nil {
		folders = append(folders, filepath.Join(home, ".local/share/fonts"), filepath.Join(home, ".fonts"), filepath.Join(home, "Library/Fonts"))
	}
	if windows := os.Getenv("WINDIR"); windows != "" {
		folders = append(folders, filepath.Join(windows, "Fonts"))
	}
	return folders
}

// fontsIn opens the fonts that have Chinese, Japanese or Korean, those of
// ordinary weight first. Their files stay open, to be read as needed.
func fontsIn(folders ...string) []*sfnt.Font {
	var regular, others []*sfnt.Font
	for _, folder := range folders {
		filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error { // what cannot be read is passed over
			if f := openFont(path); f == nil {
				return nil
			} else if style, _ := f.Name(nil, sfnt.NameIDFull); slices.ContainsFunc(weights, func(w string) bool { return strings.Contains(style, w) }) {
				others = append(others, f)
			} else {
				regular = append(regular, f)
			}
			return nil
		})
	}
	return append(regular, others...)
}

func openFont(path string) *sfnt.Font {
	if !slices.Contains([]string{".ttf", ".ttc", ".otf", ".otc"}, strings.ToLower(filepath.Ext(path))) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	if collection, err := sfnt.ParseCollectionReaderAt(file); err == nil {
		f, err := collection.Font(0)
		if err == nil && strings.ContainsFunc("水한", func(r rune) bool { return outlineOf(r, []*sfnt.Font{f}) != nil }) {
			return f
		}
	}
	file.Close()
	return nil
}
