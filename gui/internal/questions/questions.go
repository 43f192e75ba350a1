// Package questions puts the model's questions in dialogs.
package questions

import (
	"slices"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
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
