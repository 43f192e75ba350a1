package clash

import (
	"time"

	"porthole/games"
	"porthole/games/live"
	"porthole/internal/web"
)

// requestGap is the least time between two requests that Clash's rules allow.
const requestGap = 5 * time.Second

func feeds(s games.Site) []live.Feed {
	fetchGameInfo := live.JSON(s.Client, s.API+"/v1/game_info.js", gameInfo.report)
	fetchNews := live.JSON(s.Client, s.API+"/v1/launcher/news", newsReport)
	fetchDistricts := live.JSON(s.Client, s.API+"/v1/districts.js", districtsReport)
	return []live.Feed{
		{ID: "game_info", Status: true, Gap: requestGap, Fetch: fetchGameInfo},
		{ID: "news", Sections: []string{"News"}, Rarely: true, Gap: requestGap, Fetch: fetchNews},
		{ID: "districts", Sections: []string{"Districts", "Invasions"}, Alerts: true, Gap: requestGap, Fetch: fetchDistricts},
	}
}

type gameInfo struct {
	Toons  web.Value `json:"num_toons"`
	Closed web.Value `json:"production_closed"`
	Reason web.Value `json:"production_closed_reason"`
}

func (i gameInfo) report() (live.Report, error) {
	if i.Closed == "" && i.Toons == "" {
		return live.Report{}, live.ErrUnreadable
	}
	report := live.Report{Open: new(!i.Closed.Bool()), Population: new(i.Toons.Int())}
	if i.Closed.Bool() {
		report.Notice = i.Reason.Line()
	}
	return report, nil
}

type district struct {
	Name, Online, Population web.Value
	Invaded                  web.Value `json:"invasion_online"`
	Cogs                     web.Value `json:"cogs_attacking"`
	Defeated                 web.Value `json:"count_defeated"`
	Total                    web.Value `json:"count_total"`
}

func districtsReport(list []district) (live.Report, error) {
	var places []live.Place
	invasions := live.Section{Title: "Invasions", Empty: "No district is being invaded."}
	for _, d := range list {
		place := live.Place{Name: d.Name.Line(), Population: d.Population.Int()}
		if !d.Online.Bool() {
			place.Remark = "offline"
		}
		places = append(places, place)
		if d.Invaded.Bool() && (d.Online == "" || d.Online.Bool()) {
			invasions.Rows = append(invasions.Rows, live.Invasion(place.Name, d.Cogs.Line(), d.Defeated.Int(), d.Total.Int()))
		}
	}
	return live.Report{Sections: []live.Section{live.Places("Districts", places), invasions}}, nil
}

func newsReport(posts []struct{ Title, Summary, Posted web.Value }) (live.Report, error) {
	section := live.Section{Title: "News", Empty: "Nothing has been posted."}
	for _, p := range posts {
		section.Articles = append(section.Articles, live.Article{
			Title:  p.Title.Line(),
			Byline: live.Byline("", p.Posted),
			Body:   live.RichText(string(p.Summary)),
		})
	}
	return live.Report{Sections: []live.Section{section}}, nil
}
