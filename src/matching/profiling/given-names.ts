/** Common given names, folded. A column need only hold some of them to be taken for people's names. */
export const GIVEN_NAMES: ReadonlySet<string> = new Set(
  `aaron abdul adam adolf adrian agnes ahmad ahmed akira alan albert alberto alejandro aleksandr alessandro alex
   alexander alexandre alfred ali alice amanda amy ana anders andre andrea andreas andrei andrew andrzej angela ann
   anna anne anthony antoine anton antonio arthur barbara benjamin bernard brian bruno carl carlo carlos carol
   caroline catherine charles charlotte chloe chris christian christine christopher claire clara claude daniel david
   diana diego dmitri donald dorothy eduardo edward elena elisabeth elizabeth ellen emil emily emma eric erik ernest
   ernst eugene eva fatima felix fernando francesco francis francisco francois frank franz frederick friedrich
   gabriel georg george georges giovanni giuseppe gustav hannah hans harold harry hassan heinrich helen hendrik henri
   henry herbert hermann hiroshi hugo ian ibrahim igor isaac isabel isabella ivan jack jacob jacques james jan jane
   jason jean jennifer jessica joan joao johan johann johannes john jonathan jorge jose josef joseph joshua juan julia
   karen karl katherine kenji kenneth kevin lars laura leo leon linda lisa louis louise luca lucy luigi luis manuel
   marc marco margaret maria marie mario mark martha martin mary matthew maurice max mehmet michael michel miguel
   mikhail mohamed mohammed muhammad nancy nicholas nicolas nikolai olga oliver olivia omar otto pablo paolo patricia
   patrick paul pedro peter philip philippe pierre pieter pietro piotr priya rachel rafael rahul raj ralph raymond
   rebecca rene richard robert roberto roger rudolf ruth ryan samuel sara sarah sergei simon sofia sophie stefan
   stephen steven susan takashi theodore thomas victor vincent vladimir walter wei wilhelm willem william wolfgang`.split(
    /\s+/,
  ),
);
