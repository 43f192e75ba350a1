// Package questions puts the model's questions in dialogs.
package questions

import (
	"slices"

	"porthole/auth"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// Questions takes the player's answers.
type Questions interface {
	Answer(model.QuestionID, model.Answer)
}

// Desktop opens the page that a question sends the player to.
type Desktop interface{ OpenOwnPage(address string) }

// Presenter keeps one dialog for each open question.
type Presenter struct {
	tools     parts.Tools
	questions Questions
	desktop   Desktop
	line      *dialog.Line
	dialogs   map[model.QuestionID]*dialog.Dialog
}

// New returns a presenter with no dialogs.
func New(tools parts.Tools, questions Questions, desktop Desktop, line *dialog.Line) *Presenter {
	return &Presenter{tools: tools, questions: questions, desktop: desktop, line: line, dialogs: map[model.QuestionID]*dialog.Dialog{}}
}

// Draw shows the questions that are new, and takes away those that have gone.
func (p *Presenter) Draw(questions []model.Question) {
	for id, d := range p.dialogs {
		if !slices.ContainsFunc(questions, func(q model.Question) bool { return q.ID == id }) {
			delete(p.dialogs, id)
			p.line.Withdraw(d)
		}
	}
	for _, question := range questions {
		if p.dialogs[question.ID] == nil {
			p.dialogs[question.ID] = p.dialogFor(question)
			p.tools.ShowDialog(p.dialogs[question.ID])
		}
	}
}

// dialogFor returns a question's dialog. If that has a field, its text is the answer and may not be empty.
func (p *Presenter) dialogFor(question model.Question) *dialog.Dialog {
	chosen := new(int)
	d := p.layOut(question, chosen)
	d.About = question.About
	d.IsQuestion = true
	d.Urgent = question.IsUrgent
	field := kit.FirstField(kit.Column(0, d.Body...))
	d.Ready = func() bool { return field == nil || field.Text != "" }
	d.OnNo = func() { p.questions.Answer(question.ID, model.Answer{Choice: model.No}) }
	d.OnYes = func() {
		answer := model.Answer{Choice: model.Yes, Index: *chosen}
		if field != nil {
			answer.Text = field.Text
		}
		p.questions.Answer(question.ID, answer)
	}
	return d
}

// layOut is given where to keep the index of the chosen option.
func (p *Presenter) layOut(question model.Question, chosen *int) *dialog.Dialog {
	switch question.Kind {
	case model.AskPassword:
		return askPassword(question.Reason)
	case model.AskPassphrase:
		return askPassphrase(question.WasWrong)
	case model.AskCode:
		return askCode(question.Code)
	case model.AskToConfirmEmail:
		return askToConfirmEmail(p.tools, question.Refusal)
	case model.AskToVisitPage:
		return askToVisitPage(p.tools, question.Address, p.desktop.OpenOwnPage)
	default:
		chooseAlternative := func() { p.questions.Answer(question.ID, model.Answer{Choice: model.Alternative, Index: *chosen}) }
		return askYesOrNo(question, chosen, chooseAlternative)
	}
}

func wrongAnswer(words string) kit.Object {
	return kit.Card(kit.BadWash, 10, kit.Body.In(kit.Bad).Wrap(words))
}

func askPassword(reason string) *dialog.Dialog {
	d := &dialog.Dialog{Title: "Type your password", Yes: "Log in", No: "Cancel"}
	if reason != "" {
		d.Body = append(d.Body, kit.Body.Wrap(reason))
	}
	d.Body = append(d.Body, kit.NewPassword("Password"))
	return d
}

func askPassphrase(wasWrong bool) *dialog.Dialog {
	d := &dialog.Dialog{Title: "Unlock your saved logins", Yes: "Unlock", No: "Cancel"}
	if wasWrong {
		d.Body = append(d.Body, wrongAnswer("That passphrase is not right."))
	}
	d.Body = append(d.Body,
		kit.Body.Wrap("Type your passphrase. Porthole will not ask again until you next open it."),
		kit.NewPassword("Passphrase"),
		kit.Small.Wrap("Forgotten it? Press Cancel, open Settings, and press “Stop using it…”. Then type your games' passwords again."),
	)
	return d
}

func askCode(request auth.CodeRequest) *dialog.Dialog {
	d := &dialog.Dialog{Title: "Enter your code", Yes: "Continue", No: "Cancel"}
	if request.Agreement != "" {
		agreement := kit.Scroll(kit.Pad(10, 12, kit.Body.Wrap(request.Agreement)))
		d = &dialog.Dialog{Title: "Read the agreement", Yes: "Agree", No: "Cancel", Width: 620}
		d.Body = append(d.Body, kit.Sized(0, 190, kit.Card(kit.Page, 2, agreement)))
	}
	if request.Wrong {
		d.Body = append(d.Body, wrongAnswer("That code was wrong or too old. Try a new one."))
	}
	d.Body = append(d.Body, kit.Body.Wrap(request.Message), kit.NewField("Code", ""))
	return d
}

func askToConfirmEmail(tools parts.Tools, refusal auth.Refusal) *dialog.Dialog {
	steps := kit.Body.Wrap("1. Open the email and click its link.\n2. Come back here and press Try again.")
	d := &dialog.Dialog{
		Title: "Check your email",
		Body:  []kit.Object{kit.Body.Wrap(refusal.Message), kit.Card(kit.AccentWash, 12, steps)},
		Yes:   "Try again",
		No:    "Cancel",
	}
	if refusal.Kind == auth.NewLocation {
		d.Title = "Confirm this new location"
	}
	if refusal.Link != "" {
		d.Body = append(d.Body, kit.Row(0, tools.Link("What is this?", refusal.Link)))
	}
	return d
}

func askToVisitPage(tools parts.Tools, address string, open func(address string)) *dialog.Dialog {
	const words = "This server wants to know that you are not a robot. " +
		"Tick the box on the page that has opened in your browser, then come back."
	links := kit.Row(12,
		kit.Link.New("Open the page again", func() { open(address) }),
		kit.Link.New("Copy its address", func() { tools.Copy(address) }),
	)
	return &dialog.Dialog{
		Title: "One quick check",
		Body:  []kit.Object{kit.Body.Wrap(words), kit.Card(kit.Page, 10, kit.Mono.Wrap(address)), links},
		Width: 480,
		No:    "Cancel",
	}
}

// optionList has a tick box for each option, of which one is ticked.
func optionList(options []model.Option, chosen *int) kit.Object {
	list := kit.Column(6)
	boxes := make([]*kit.Button, len(options))
	for i, option := range options {
		boxes[i] = kit.Check.New(option.Title, func() {
			*chosen = i
			for j, box := range boxes {
				box.Select(j == i)
			}
		})
		boxes[i].Select(i == *chosen)
		list.Objects = append(list.Objects, kit.Card(kit.Page, 6, kit.Column(0, boxes[i], kit.Pad(0, 4, kit.Small.Wrap(option.Detail)))))
	}
	return list
}

func askYesOrNo(question model.Question, chosen *int, chooseAlternative func()) *dialog.Dialog {
	words := question.Words
	d := &dialog.Dialog{
		Title: words.Title,
		Body:  []kit.Object{kit.Body.Wrap(plain.Text(words.Text))},
		Yes:   words.Yes,
		No:    words.No,
		Risky: words.Risky,
	}
	if words.Details != "" {
		d.Body = append(d.Body, kit.Small.Wrap(plain.Text(words.Details)))
	}
	if question.Kind == model.AskToChoose {
		d.Width = 560
		d.Body = append(d.Body, optionList(question.Options, chosen))
	}
	if question.Alternative != "" {
		d.Body = append(d.Body, kit.Row(0, kit.Link.New(question.Alternative, func() { d.Close(chooseAlternative) })))
	}
	return d
}
