package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"porthole/assets"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
)

const (
	// Margin is the space around and between a page's parts.
	Margin      = 16
	formWidth   = 620
	formPadding = 20
)

// Hero is a game's picture, with its name and a line under that over the lower edge. Its height is shape times its width.
func Hero(tools Tools, game model.Identity, shape float32, line kit.Object) kit.Object {
	art := kit.NewPicture(assets.Art(game.Art), shape, tools.Dispatch)
	words := kit.Column(2, kit.Grow(), kit.Title.In(kit.OnAccent).Clip(game.Name), line)
	return kit.Stack(art, kit.Pad(14, 18, words))
}

// LinkGrid is the foot of a tab's panel.
func LinkGrid(links ...kit.Object) kit.Object { return container.NewGridWithColumns(2, links...) }

// UnencryptedWarning is hidden unless passwords travel to the game's server as plain HTTP.
func UnencryptedWarning(game model.Identity) kit.Object {
	const words = "Passwords travel to this server unencrypted. Do not use one that you use anywhere else."
	warning := kit.Card(kit.CautionWash, 10, kit.Small.In(kit.Caution).Wrap(words))
	kit.ShowIf(game.Unencrypted, warning)
	return warning
}

// FormPage is the frame of a page that is one form.
func FormPage(title, about string, form kit.Object) kit.Object {
	head := kit.Column(2, kit.Heading.Wrap(title), kit.Body.In(kit.Muted).Wrap(about))
	card := kit.Card(kit.Surface, formPadding, kit.Column(14, head, form))
	return kit.Scroll(kit.Column(0, kit.Pad(Margin, 0, Centred(formWidth, card))))
}

// WithFooter keeps a form's buttons, and what they have to say, in sight below its page however far that is scrolled.
func WithFooter(page, footer kit.Object) kit.Object {
	strip := kit.Stack(kit.NewBox(kit.Surface, 0), kit.Pad(8, 0, Centred(formWidth, kit.Pad(0, formPadding, footer))))
	return kit.Column(0, kit.Grow(page), kit.Rule(), strip)
}

// Setting is one line of a form, with its name to the left.
func Setting(name string, control kit.Object) kit.Object {
	label := kit.Sized(140, 0, kit.Pad(5, 0, kit.Strong.Wrap(name)))
	return kit.Row(12, kit.Tall(label), kit.Fill(control))
}

// WithChooser puts a button beside a field, which fills it with a path. choose is Tools.ChooseFile or Tools.ChooseFolder.
func WithChooser(field *kit.Field, choose func(chosen func(path string))) kit.Object {
	return kit.Row(8, kit.Fill(field), kit.Plain.New("Choose…", func() { choose(field.Replace) }))
}

// Centred puts an object in the middle of its place, as wide as width where there is room for that and a margin.
func Centred(width float32, object kit.Object) kit.Object {
	return &fyne.Container{Layout: centred{width}, Objects: []kit.Object{object}}
}

type centred struct{ width float32 }

func (centred) MinSize(objects []kit.Object) fyne.Size {
	return fyne.NewSize(0, objects[0].MinSize().Height)
}

func (c centred) Layout(objects []kit.Object, size fyne.Size) {
	if width := min(c.width, size.Width-2*tightMargin); width > 0 {
		height := kit.HeightAt(objects[0], width)
		kit.Place(objects[0], (size.Width-width)/2, (size.Height-height)/2, width, height)
	}
}

// EmptyState is the look of a place that has nothing to show: loading, offline, empty or broken.
func EmptyState(icon fyne.Resource, title, text string, buttons ...kit.Object) kit.Object {
	inTheMiddle := func(objects ...kit.Object) kit.Object {
		return kit.Row(0, kit.Grow(), kit.Row(8, objects...), kit.Grow())
	}
	badge := kit.Stack(kit.NewBox(kit.Raised, 26), kit.Pad(12, 12, kit.Icon(icon, kit.Muted, 28)))
	return kit.Column(8,
		inTheMiddle(badge),
		kit.Heading.Wrap(title).Centred(),
		kit.Body.In(kit.Muted).Wrap(text).Centred(),
		kit.Pad(4, 0, inTheMiddle(buttons...)),
	)
}

// NewMore returns the last button of a kit.Strip, which offers the strip's buttons that do not fit.
func NewMore(style kit.Style, strip *fyne.Container) *kit.Button {
	more := style.New("More", nil).WithIcon(theme.MenuDropDownIcon())
	more.OnTap = func() {
		var items []*fyne.MenuItem
		for _, object := range strip.Objects {
			if button := object.(*kit.Button); !button.Visible() {
				items = append(items, fyne.NewMenuItem(button.Text(), button.OnTap))
			}
		}
		kit.DropDown(more, items)
	}
	return more
}
