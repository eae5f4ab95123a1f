/* The report's style sheet. No meaning rests on colour or on backgrounds, which printers drop. */
#ifndef POOL_PLOT_REPORT_STYLE_H
#define POOL_PLOT_REPORT_STYLE_H

static const char report_style[] =
	"html{background:#fff;color:#222;font:15px/1.45 Helvetica,Arial,sans-serif;"
	"-webkit-text-size-adjust:100%;text-size-adjust:100%}\n"
	"body{max-width:68rem;margin:0 auto;padding:1.5rem 1rem 2rem}\n"
	"h1{font-size:1.7rem;line-height:1.2;margin:0}\n"
	"h2{font-size:1.2rem;margin:2rem 0 .3rem;break-after:avoid}\n"
	"h3{font-size:1.05rem;line-height:1.3;margin:0}\n"
	"p{margin:.4rem 0;max-width:50rem}\n"
	"a{color:#005b8f;text-decoration:none}\n"
	"a:hover,a:focus{text-decoration:underline}\n"
	"bdi{overflow-wrap:anywhere}\n"
	".aside{color:#595959}\n"
	"h2+.aside{break-after:avoid}\n"
	".fault{color:#a84300}\n"
	".warning{border-left:4px solid #e69f00;background:#fdf5e3;padding:.6rem .9rem;margin:1rem 0}\n"

	"table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}\n"
	"tr{break-inside:avoid}\n"
	"th,td{padding:.35rem .6rem;text-align:right;vertical-align:baseline}\n"
	"td{white-space:nowrap}\n"
	"thead th{border-bottom:1px solid #222;vertical-align:bottom}\n"
	"tbody th{font-weight:normal}\n"
	".words{text-align:left;white-space:normal}\n"
	".ranking{border-bottom:1px solid #222;margin-top:.6rem}\n"
	".ranking th:first-child{width:1%}\n"
	".ranking tbody tr+tr{border-top:1px solid #e6e6e6}\n"
	".ranking td.words{padding-left:1.5rem}\n"
	".ranking th.words:last-child{padding-left:1.5rem}\n"
	".key{font-weight:bold}\n"

	".cards{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(19rem,100%),1fr));"
	"gap:1rem;margin-top:.8rem}\n"
	".card{display:flex;flex-direction:column;border:1px solid #d4d4d4;border-radius:6px;"
	"padding:.8rem .9rem .5rem;min-width:0;break-inside:avoid}\n"
	".card:only-child{grid-column:1/-1;max-width:26rem}\n"
	".card:target{border-color:#0072b2;outline:1px solid #0072b2}\n"
	".card svg{width:100%;height:auto;margin-top:auto}\n"
	".card table{font-size:.85rem}\n"
	".card th,.card td{padding:.15rem 0 .15rem .5rem}\n"
	".card .words{padding-left:0}\n"
	".card thead th{color:#595959;font-weight:normal;border-color:#d4d4d4}\n"
	"dl{max-width:50rem;margin:0}\n"
	"dt{font-weight:bold;margin-top:.6rem;break-after:avoid}\n"
	"dd{margin:0}\n"

	"@media (min-width:60rem){.ranking thead th,.ranking td.words{white-space:nowrap}}\n"

	"@media screen and (max-width:60rem){.ranking{font-size:.9rem}"
	".ranking th,.ranking td{padding:.35rem .4rem}}\n"

	/* The cards repeat the columns that a phone has no room for. */
	"@media screen and (max-width:46rem){.wide{display:none}"
	".ranking th,.ranking td{padding:.4rem .25rem}}\n"
	"@media screen and (max-width:23rem){.ranking{font-size:.8rem}body{padding:1rem .6rem}}\n"
	"@page{margin:15mm}\n"
	"@media print{html{font-size:9pt}body{max-width:none;padding:0}a{color:inherit}"
	".cards{grid-template-columns:repeat(3,1fr);gap:.6rem}.card{padding:.6rem .6rem .3rem}}\n";

#endif
